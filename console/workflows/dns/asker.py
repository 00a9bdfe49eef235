"""Questions to the resolver and to name servers, and whether our own network lets them out."""

import asyncio
import math
import re
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable, Sequence
from enum import Enum, auto
from typing import Generic, TypeVar

import dns.flags
import dns.message
import dns.name
import dns.rcode
from dns.message import Message
from dns.rdatatype import RdataType

from console.records import dataclass
from console.workflows.dns import transport
from console.workflows.dns.peers import Peer
from console.workflows.dns.transport import Endpoint, Failure

T = TypeVar("T")


MOST_ADDRESSES = 8
_IN_FLIGHT = 96
_CLOSED_FOR_SECONDS = 15
_PAYLOAD = 1232  # larger datagrams are split, and firewalls drop the pieces
_ADDRESS_TYPES = (RdataType.A, RdataType.AAAA)


class Unresolved(Enum):
    NO_SUCH_NAME = auto()
    LOOK_UP_FAILED = auto()
    NO_RESOLVER = auto()


class Network(Enum):
    OPEN = auto()
    CLOSED = auto()  # servers that must answer do not
    UNTRIED = auto()  # we know of no such server


@dataclass(frozen=True)
class _Witness:
    """The last server that answered with authority."""

    address: str
    question: Message
    heard: float


class _Once(Generic[T]):
    """Each name is worked out once, however many wait for it."""

    def __init__(self, work: Callable[[str], Awaitable[T]]) -> None:
        self._work = work
        self._turns: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._known: dict[str, T] = {}

    async def __call__(self, name: str) -> T:
        async with self._turns[name]:
            if name not in self._known:
                self._known[name] = await self._work(name)
            return self._known[name]


class Asker:
    """`route` says where the server of an address listens."""

    def __init__(self, resolvers: Sequence[str], route: Callable[[str], Endpoint]) -> None:
        self.resolvers = resolvers
        self.addresses_of = _Once(self._look_up)
        self._route = route
        self._peers: dict[str, Peer] = {}
        self._sockets = asyncio.Semaphore(_IN_FLIGHT)
        self._servers_of = _Once(self._look_up_servers)
        self._trying_network = asyncio.Lock()
        self._witnesses: dict[int, _Witness] = {}  # by IP version
        self._closed: dict[int, float] = {}  # when it was found so

    def introduce(self, address: str, host: str) -> None:
        if (peer := self._peer(address)).probe is None:
            peer.probe = _question(host, RdataType.A, 0, signed=False)

    async def ask(self, address: str, name: str, kind: RdataType) -> Message | Failure:
        """A name server, directly."""
        reply = await self._ask(address, _question(name, kind, 0, signed=True))
        if isinstance(reply, Message) and reply.rcode() == dns.rcode.FORMERR:  # it knows no EDNS
            reply = await self._ask(address, dns.message.make_query(f"{name}.", kind, flags=0))
        return reply

    async def network_to(self, address: str, domain: str) -> Network:
        """As it is now. Failing a server that answered before, the top-level zone's are asked."""
        version, zone = ip_version(address), domain.rpartition(".")[2]
        async with self._trying_network:
            if time.monotonic() - self._closed.get(version, -math.inf) < _CLOSED_FOR_SECONDS:
                return Network.CLOSED
            if (witness := self._witnesses.get(version)) and not self._has_just_heard(version):
                await self._ask(witness.address, witness.question)
            if self._has_just_heard(version):
                return Network.OPEN
            servers = [item for item in await self._servers_of(zone) if ip_version(item) == version]
            await asyncio.gather(*(self.ask(item, zone, RdataType.SOA) for item in servers))
            if self._has_just_heard(version):
                return Network.OPEN
            if not servers and not witness:
                return Network.UNTRIED
            self._closed[version] = time.monotonic()
            return Network.CLOSED

    async def published_anchors(self, zone: str) -> frozenset[str]:
        reply = await self._resolve(zone, RdataType.DS)
        records = records_in(reply, RdataType.DS) if isinstance(reply, Message) else ()
        return frozenset(f"DS {record}" for record in records)

    def _has_just_heard(self, version: int) -> bool:
        """More lately than a query that has timed out was sent."""
        witness = self._witnesses.get(version)
        return bool(witness and time.monotonic() - witness.heard < 2 * transport.SECONDS_A_TRY)

    async def _ask(self, address: str, question: Message) -> Message | Failure:
        peer, version = self._peer(address), ip_version(address)
        reply = await peer.ask(question)
        if isinstance(reply, Message) and reply.flags & dns.flags.AA:
            peer.probe = question
            self._witnesses[version] = _Witness(address, question, time.monotonic())
            if version in self._closed:  # those that seemed dead may only have been cut off
                del self._closed[version]
                for other in self._peers.values():
                    other.revive()
        return reply

    async def _look_up_servers(self, zone: str) -> list[str]:
        reply = await self._resolve(zone, RdataType.NS)
        hosts = records_in(reply, RdataType.NS)[:2] if isinstance(reply, Message) else []
        found = await asyncio.gather(*map(self.addresses_of, filter(is_dns_name, hosts)))
        return [address for item in found if not isinstance(item, Unresolved) for address in item]

    async def _look_up(self, host: str) -> tuple[str, ...] | Unresolved:
        replies = await asyncio.gather(*(self._resolve(host, kind) for kind in _ADDRESS_TYPES))
        if found := addresses_in([reply for reply in replies if isinstance(reply, Message)]):
            return found
        failures = (reply for reply in replies if isinstance(reply, Unresolved))
        return next(failures, Unresolved.NO_SUCH_NAME)

    async def _resolve(self, name: str, kind: RdataType) -> Message | Unresolved:
        why = Unresolved.NO_RESOLVER
        for resolver in self.resolvers:
            # CD: a validating resolver would hide the very zones that we want to look at.
            question = _question(name, kind, dns.flags.RD | dns.flags.CD, signed=False)
            peer = self._peer(resolver)
            peer.probe = peer.probe or _question("", RdataType.NS, dns.flags.RD, signed=False)
            if isinstance(reply := await peer.ask(question), Message):
                is_final = reply.answer or reply.flags & (dns.flags.RA | dns.flags.AA)
                code = reply.rcode()
                if code == dns.rcode.NXDOMAIN or (code == dns.rcode.NOERROR and is_final):
                    return reply
                why = Unresolved.LOOK_UP_FAILED
        return why

    def _peer(self, address: str) -> Peer:
        if address not in self._peers:
            self._peers[address] = Peer(self._route(address), self._sockets)
        return self._peers[address]


def is_dns_name(name: str) -> bool:
    return (
        len(name) <= 253
        and re.fullmatch(r"[\w-]{1,63}(\.[\w-]{1,63})*", name, re.ASCII) is not None
    )


def _question(name: str, kind: RdataType, flags: int, *, signed: bool) -> Message:
    return dns.message.make_query(
        f"{name}.", kind, use_edns=0, want_dnssec=signed, payload=_PAYLOAD, flags=flags
    )


def ip_version(address: str) -> int:
    return 6 if ":" in address else 4


def records_in(reply: Message, kind: RdataType) -> list[str]:
    sets = (records for records in reply.answer if records.rdtype == kind)
    return sorted({record.to_text().lower().rstrip(".") for records in sets for record in records})


def addresses_in(replies: Sequence[Message]) -> tuple[str, ...]:
    found = (
        records_in(reply, kind)[:MOST_ADDRESSES] for kind in _ADDRESS_TYPES for reply in replies
    )
    return tuple(dict.fromkeys(address for addresses in found for address in addresses))
