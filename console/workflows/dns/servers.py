"""Whether a domain's name servers serve it, and agree with the registry."""

import asyncio
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import field

import dns.flags
import dns.name
import dns.rcode
from dns.message import Message
from dns.rdatatype import RdataType

from console.epp.names import is_under, to_unicode
from console.i18n import tr
from console.records import dataclass
from console.store.dns_checks import Health
from console.workflows.dns.asker import (
    MOST_ADDRESSES,
    Asker,
    Network,
    Unresolved,
    addresses_in,
    ip_version,
    is_dns_name,
    records_in,
)
from console.workflows.dns.delegation import Delegation, Server
from console.workflows.dns.findings import Finding, listed
from console.workflows.dns.transport import Failure

_NO_GLUE = tr("{server} stands under this domain and has no glue: give it an IP address.")
_NO_NAME = tr("“{server}” is no name that the DNS can hold: replace it.")
_LAME = tr("{server} does not serve this zone: set the zone up there, or use another server.")
_OUT_OF_REACH = tr(
    "{server} could not be asked, and nor could any other name server: "
    "see whether this network lets DNS queries out."
)
_UNRESOLVED = {
    Unresolved.NO_SUCH_NAME: tr("{server} has no address in the DNS: check its spelling."),
    Unresolved.LOOK_UP_FAILED: tr(
        "The resolver failed to look up {server}: check that the server's own domain works."
    ),
    Unresolved.NO_RESOLVER: tr(
        "No resolver answered about {server}: check the network, or the profile's resolver."
    ),
}
_FAILURES = {
    Failure.SILENT: tr("{server} does not answer: have it mended, or use another server."),
    Failure.NO_ROUTE: tr("This computer has no route to {server}: check that address."),
    Failure.GARBLED: tr("{server} sends garbled or oversized answers: tell its operator."),
    Failure.NO_TCP: tr("{server} gives no whole answer over TCP: tell its operator."),
}


@dataclass(frozen=True)
class Serving:
    """One address of a server, which answers with authority."""

    server: str
    address: str
    reply: Message  # to the question for the zone's name servers


@dataclass
class Survey:
    serving: list[Serving] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # of the servers themselves
    doubts: list[Finding] = field(default_factory=list)  # that may be our own network's fault
    remarks: list[str] = field(default_factory=list)
    skipped_ipv6: bool = False  # for a server that has nothing else

    def findings(self) -> list[Finding]:
        warnings = [Finding(Health.WARNING, text) for text in (*self.faults, *self.remarks)]
        if self.serving:
            return [*warnings, *self.doubts]
        if self.doubts or self.skipped_ipv6:
            ipv6 = tr("This computer cannot reach IPv6 servers: check from one that can.")
            texts = [item.sentence for item in self.doubts] or [ipv6]
            return [Finding(Health.UNKNOWN, text) for text in (*texts, *self.faults)]
        off_air = tr("No name server serves it, so its web site and mail cannot be reached.")
        return [Finding(Health.BROKEN, off_air), *warnings]


async def survey(asker: Asker, delegation: Delegation) -> Survey:
    """Every address of every server is asked."""
    found, zone = Survey(), delegation.name
    answers = await asyncio.gather(
        *(_ask_server(asker, zone, server, found) for server in delegation.servers)
    )

    asked = list(zip(delegation.servers, answers, strict=True))
    for server, replies in asked:
        for address, reply in replies.items():
            if isinstance(reply, Message) and _serves(reply, zone):
                found.serving.append(Serving(server.name, address, reply))
    for server, replies in asked:
        weighed = [await _weigh(asker, zone, server, *item, found) for item in replies.items()]
        found.skipped_ipv6 |= bool(weighed) and not any(weighed)
    for texts in (found.faults, found.remarks):
        texts.sort()
    return found


async def _ask_server(
    asker: Asker, zone: str, server: Server, found: Survey
) -> dict[str, Message | Failure]:
    addresses = (await _addresses(asker, zone, server, found))[: 2 * MOST_ADDRESSES]
    for address in addresses:
        asker.introduce(address, server.name)
    replies = await asyncio.gather(*(asker.ask(item, zone, RdataType.NS) for item in addresses))
    return dict(zip(addresses, replies, strict=True))


async def _addresses(asker: Asker, zone: str, server: Server, found: Survey) -> Sequence[str]:
    name, is_inside = to_unicode(server.name), is_under(server.name, zone)
    if not is_dns_name(server.name):
        found.faults.append(_NO_NAME.format(server=name))
        return ()
    if is_inside and server.glue is not None:
        found.faults += [_NO_GLUE.format(server=name)] * (not server.glue)
        return server.glue
    # Resolvers take glue only for hosts of the domain's own top-level domain.
    glue = server.glue if is_under(server.name, zone.rpartition(".")[2]) else None
    resolved = await asker.addresses_of(server.name)
    if not isinstance(resolved, Unresolved):
        found.remarks += _glue_remarks(server, resolved)
        return glue if glue and server.has_new_glue else resolved
    if glue:
        if resolved is Unresolved.NO_SUCH_NAME:
            found.remarks += _glue_remarks(server, ())
        return glue
    sentence = _UNRESOLVED[resolved].format(server=name)
    # A name inside the zone resolves only once the zone does, and its glue is unknown to us.
    if resolved is Unresolved.NO_SUCH_NAME and not is_inside:
        found.faults.append(sentence)
    else:
        is_ours = resolved is Unresolved.NO_RESOLVER
        found.doubts.append(Finding(Health.UNKNOWN if is_ours else Health.WARNING, sentence))
    return ()


async def _weigh(
    asker: Asker, zone: str, server: Server, address: str, reply: Message | Failure, found: Survey
) -> bool:
    """Returns whether this address counts."""
    shown = f"{to_unicode(server.name)} ({address})"
    if any(item.address == address for item in found.serving):
        return True
    sentence = (_FAILURES[reply] if isinstance(reply, Failure) else _LAME).format(server=shown)
    if reply is not Failure.NO_ROUTE and await _is_its_own_fault(
        asker, zone, address, reply, found
    ):
        found.faults.append(sentence)
    elif ":" in address:
        return False
    else:
        is_plain = reply in (Failure.GARBLED, Failure.NO_TCP, Failure.NO_ROUTE)
        text = sentence if is_plain else _OUT_OF_REACH.format(server=shown)
        found.doubts.append(Finding(Health.UNKNOWN, text))
    return True


async def _is_its_own_fault(
    asker: Asker, zone: str, address: str, reply: Message | Failure, found: Survey
) -> bool:
    if any(ip_version(item.address) == ip_version(address) for item in found.serving):
        return True
    network = await asker.network_to(address, zone)
    # A network that diverts port 53 mostly answers in every server's place as a resolver.
    is_plausible = isinstance(reply, Message) and (
        not reply.flags & dns.flags.RA or address in asker.resolvers
    )
    return network is Network.OPEN or (network is Network.UNTRIED and is_plausible)


def _serves(reply: Message, zone: str) -> bool:
    apex = dns.name.from_text(zone)
    return bool(
        reply.flags & dns.flags.AA
        and reply.rcode() == dns.rcode.NOERROR
        and (
            any(records.name == apex for records in reply.answer)
            or any((item.name, item.rdtype) == (apex, RdataType.SOA) for item in reply.authority)
        )
    )


def list_differences(delegation: Delegation, serving: Sequence[Serving]) -> list[Finding]:
    registered = {server.name for server in delegation.servers}
    lists: defaultdict[frozenset[str], set[str]] = defaultdict(set)
    for item in serving:
        lists[frozenset(records_in(item.reply, RdataType.NS))].add(item.server)
    if len(lists) > 1:
        odd = {
            server for names, servers in lists.items() if names != registered for server in servers
        }
        sentence = tr(
            "The zone's list of name servers differs at {servers}: make it the registry's."
        )
        return [Finding(Health.WARNING, sentence.format(servers=listed(odd)))]
    sentence = tr("The zone lists {theirs}, and the registry {ours}: make the lists the same.")
    return [
        Finding(Health.WARNING, sentence.format(theirs=listed(names), ours=listed(registered)))
        for names in lists
        if names != registered
    ]


async def glue_differences(
    asker: Asker, delegation: Delegation, serving: Sequence[Serving]
) -> list[Finding]:
    async def compare(server: Server, address: str) -> list[str]:
        replies = await asyncio.gather(
            *(asker.ask(address, server.name, kind) for kind in (RdataType.A, RdataType.AAAA))
        )
        told = [item for item in replies if isinstance(item, Message) and item.flags & dns.flags.AA]
        return _glue_remarks(server, addresses_in(told)) if len(told) == len(replies) else []

    inside = [
        s
        for s in delegation.servers
        if s.glue and is_under(s.name, delegation.name) and is_dns_name(s.name)
    ]
    addresses = {item.server: item.address for item in serving}.values()
    remarks = await asyncio.gather(*(compare(s, address) for s in inside for address in addresses))
    return [Finding(Health.WARNING, text) for texts in remarks for text in texts]


def _glue_remarks(server: Server, published: Sequence[str]) -> list[str]:
    if not server.glue or set(server.glue) == set(published):
        return []
    sentence = tr("The glue of {server} is {glue}, but its zone says {zone}: make them the same.")
    name = to_unicode(server.name)
    return [sentence.format(server=name, glue=listed(server.glue), zone=listed(published))]
