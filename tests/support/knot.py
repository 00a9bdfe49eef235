"""Two real name servers on loopback, which sign their zones themselves.

The first is ns1 and ns2 of hoster.invalid, and stands in for the resolver and the top-level zone.
The second is ns.rival.invalid. Nothing listens at dead.hoster.invalid.
"""

import contextlib
import shutil
import socket
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import dns.dnssec
import dns.message
import dns.query
import dns.zone
import pytest
from cryptography.hazmat.primitives.asymmetric import ec

from console.workflows.dns.delegation import Delegation, Server

RESOLVER, NS1, NS2, RIVAL, DEAD, ODD = (f"127.0.53.{n}" for n in range(1, 7))
HOSTER = ("ns1.hoster.invalid", "ns2.hoster.invalid")
DAY = 86_400
_POLICIES = """
policy:
  - id: usual
    cds-cdnskey-publish: always
  - id: quiet
    cds-cdnskey-publish: none
  - id: large
    algorithm: rsasha256
    ksk-size: 4096
    zsk-size: 2048
  - id: leaving
    cds-cdnskey-publish: delete-dnssec
"""
_DELEGATIONS = f"""
delegated NS ns.rival.invalid.
only-first NS ns1.hoster.invalid.
only-first DS 1 13 2 {"AB" * 32}
"""
_SIGNED = {
    "signed.test": "usual",
    "acme.test": "usual",
    "quiet.test": "quiet",
    "large.test": "large",
    "leaving.test": "leaving",
}


@dataclass(frozen=True)
class Knots:
    port: int

    @property
    def settings(self):
        return {"dns_checks": True, "dns_resolver": RESOLVER, "dns_port": self.port}

    def ask(self, zone, kind):
        query = dns.message.make_query(zone, kind)
        return dns.query.tcp(query, NS1, 5, self.port).answer[0]

    def key(self, zone):
        return next(key for key in self.ask(zone, "DNSKEY") if key.flags == 257)

    def ds(self, zone, digest="SHA256"):
        policy = dns.dnssec.allow_all_policy
        return f"DS {dns.dnssec.make_ds(f'{zone}.', self.key(zone), digest, policy=policy)}"


def _zone(*servers, more=""):
    return "\n".join(("$TTL 60", "@ SOA a b 1 60 60 60 60", *(f"@ NS {s}." for s in servers), more))


def _signed_for(name, first_day, last_day, stale_data=False):
    """Knot would never let signatures run out, so it gets these zones ready signed."""
    zone, now = dns.zone.from_text(_zone(*HOSTER), name, relativize=False), int(time.time())
    secret = ec.generate_private_key(ec.SECP256R1())
    key = dns.dnssec.make_dnskey(secret.public_key(), "ECDSAP256SHA256", 257)

    def sign(change, records):
        end = -1 if stale_data and records.rdtype != key.rdtype else last_day
        times = now + first_day * DAY, now + end * DAY
        change.add(records.name, 60, dns.dnssec.sign(records, secret, zone.origin, key, *times))

    dns.dnssec.sign_zone(zone, keys=[(secret, key)], dnskey_ttl=60, rrset_signer=sign)
    return zone.to_text(relativize=False)


def _first_zones():
    hosts = f"ns1 A {NS1}\nns2 A {NS2}\ndead A {DEAD}\nodd A {ODD}"
    return dict.fromkeys((*_SIGNED, "plain.test", "only-first.test"), _zone(*HOSTER)) | {
        "test": _zone(HOSTER[0], more=_DELEGATIONS),
        "invalid": _zone(HOSTER[0], more=f"ns.rival A {RIVAL}"),
        "hoster.invalid": _zone(*HOSTER, more=hosts),
        "glued.test": _zone("ns.glued.test", more=f"ns A {NS1}"),
        "xn--bcher-kva.example": _zone("ns.xn--bcher-kva.example", more=f"ns A {NS1}"),
        "expiring.test": _signed_for("expiring.test", -20, 2),
        "expired.test": _signed_for("expired.test", -20, -1),
        "early.test": _signed_for("early.test", 1, 20),
        "stale-data.test": _signed_for("stale-data.test", -20, 20, stale_data=True),
    }


@contextlib.contextmanager
def knot(addresses, port, zones, signed=()):
    program = shutil.which("knotd") or shutil.which("knotd", path="/usr/sbin")
    if not program:
        pytest.skip("knotd is not installed")
    with tempfile.TemporaryDirectory() as folder:  # short: its control socket lies there
        lines = [
            f"server:\n  rundir: {folder}",
            *(f"  {kind}-workers: 1" for kind in ("udp", "tcp", "background")),
            f"  listen: [{', '.join(f'{address}@{port}' for address in addresses)}]",
            f"log:\n  - target: stdout\n    any: info\ndatabase:\n  storage: {folder}{_POLICIES}",
            f"template:\n  - id: default\n    storage: {folder}\nzone:",
        ]
        for name, text in zones.items():
            Path(folder, f"{name}.zone").write_text(f"{text}\n")
            lines.append(f"  - domain: {name}")
            if name in signed:
                lines.append(f"    dnssec-signing: on\n    dnssec-policy: {signed[name]}")
        Path(folder, "conf").write_text("\n".join(lines) + "\n")
        command = [program, "-c", f"{folder}/conf"]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        ) as process:
            try:
                _wait_until_loaded(process, len(zones))
                yield
            finally:
                process.terminate()


def _wait_until_loaded(process, count):
    log = ""
    while log.count("] loaded, serial") < count or "server started" not in log:
        log += (line := process.stdout.readline())
        assert line and "error" not in line, log


@contextlib.contextmanager
def running_knots():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))  # which keeps the number ours
        port = held.getsockname()[1]
        copies = dict.fromkeys(
            ("plain.test", "signed.test", "acme.test"), _zone("ns.rival.invalid")
        )
        with (
            knot((RESOLVER, NS1, NS2), port, _first_zones(), _SIGNED),
            knot((RIVAL,), port, copies),
        ):
            yield Knots(port)


def delegation(name, servers=HOSTER, *anchors):
    listed = (Server(item) if isinstance(item, str) else Server(*item) for item in servers)
    return Delegation(name, tuple(listed), frozenset(anchors))
