"""The practice registry's DNS. Each pretended address is a socket on loopback."""

import contextlib
import functools
import hashlib
import socket
import threading
import time
from typing import Any

import dns.dnssec
import dns.exception
import dns.flags
import dns.message
import dns.rcode
import dns.rrset
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from dns.message import Message
from dns.rdatatype import RdataType

from console.sandbox.records import DAY
from console.sandbox.seed import practice_facts
from console.sandbox.server import HOST

RESOLVER = "resolver"
_TTL = 3600
_KEY_SIGNING = 257
_facts = functools.cache(practice_facts)


def route(address: str) -> tuple[str, int]:
    """At an address that no practice server has, one answers that serves nothing."""
    owners = (host for host in _facts()["hosts"] if address in _addresses(host))
    return HOST, _port_of(RESOLVER if address == RESOLVER else next(owners, ""))


@functools.cache
def _port_of(server: str) -> int:
    link = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    link.bind((HOST, 0))
    threading.Thread(target=_serve, args=(link, server), name="practice DNS", daemon=True).start()
    return int(link.getsockname()[1])


def _serve(link: socket.socket, server: str) -> None:
    while True:
        with contextlib.suppress(OSError, dns.exception.DNSException):
            data, sender = link.recvfrom(4096)
            if (query := dns.message.from_wire(data)).question:
                link.sendto(_answer(query, server).to_wire(), sender)


def _addresses(host: str) -> list[str]:
    facts = _facts()["hosts"].get(host, {})
    return list(facts.get("addresses") or facts.get("resolves_to", ()))


def _answer(query: Message, server: str) -> Message:
    reply, (question, *_) = dns.message.make_response(query), query.question
    name, kind = question.name.to_text(omit_final_dot=True).lower(), question.rdtype
    domain = _facts()["domains"].get(name, {})
    servers = _servers_of_zone(domain, server)
    if server != RESOLVER and (not servers or server in domain.get("lame_at", ())):
        reply.set_rcode(dns.rcode.REFUSED)
        return reply
    reply.flags |= dns.flags.RA if server == RESOLVER else dns.flags.AA
    key = _key_of(name) if "ds" in domain and servers == _seeded_servers(domain) else None
    texts: list[str] = []
    if kind in (RdataType.A, RdataType.AAAA):
        texts = [item for item in _addresses(name) if (":" in item) == (kind == RdataType.AAAA)]
    elif kind == RdataType.NS:
        texts = [f"{host}." for host in servers]
    elif key and kind == RdataType.DNSKEY:
        texts = [_public(key).to_text()]
    elif key and kind == RdataType.CDS:
        texts = [dns.dnssec.make_cds(question.name, _public(key), "SHA256").to_text()]
    if texts:
        records = dns.rrset.from_text_list(question.name, _TTL, "IN", kind, texts)
        reply.answer += [records, _signature(records, key)] if key else [records]
    return reply


def _seeded_servers(domain: dict[str, Any]) -> list[str]:
    return list(_facts()["nameservers"][domain.get("ns", "provider")])


def _servers_of_zone(domain: dict[str, Any], server: str) -> list[str]:
    """Every server has every zone, so that domains can move; but only their first has the key."""
    sets = (_seeded_servers(domain), *_facts()["nameservers"].values())
    return next((servers for servers in sets if server in servers), [])


def _key_of(zone: str) -> Ed25519PrivateKey:
    """No secret: it must be the same at every start."""
    return Ed25519PrivateKey.from_private_bytes(hashlib.sha256(zone.encode()).digest())


def _public(key: Ed25519PrivateKey) -> Any:
    return dns.dnssec.make_dnskey(key.public_key(), "ED25519", _KEY_SIGNING)


def _signature(records: dns.rrset.RRset, key: Ed25519PrivateKey) -> dns.rrset.RRset:
    start = int(time.time() - DAY)
    made = dns.dnssec.sign(records, key, records.name, _public(key), start, int(start + 14 * DAY))
    return dns.rrset.from_rdata(records.name, _TTL, made)
