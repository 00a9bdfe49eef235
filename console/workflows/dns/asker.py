"""Asking many questions politely, and remembering who answers."""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Generic, TypeVar

import dns.flags
import dns.message
import dns.name
import dns.rcode
from dns.message import Message
from dns.rdatatype import RdataType

from console.workflows.dns.transport import Endpoint, Failure, exchange

T = TypeVar("T")

IN_FLIGHT_TO_ONE_SERVER = 16
MOST_ADDRESSES = 8
_IN_FLIGHT = 96
_PAYLOAD = 1232  # larger datagrams are split, and firewalls drop the pieces
_ADDRESS_TYPES = (RdataType.A, RdataType.AAAA)


class Unresolved(Enum):
    NO_SUCH_NAME = auto()
    LOOK_UP_FAILED = auto()
    NO_RESOLVER = auto()


@dataclass
class _Peer:
    turns: asyncio.Semaphore = field(
        default_factory=lambda: asyncio.Semaphore(IN_FLIGHT_TO_ONE_SERVER)
    )
    has_answered: bool = False
    silences: int = 0  # in a row
    failure: Failure = Failure.SILENT

    @property
    def is_dead(self) -> bool:
        # A live server may ignore questions about zones that it lacks.
        return self.silences > (2 * IN_FLIGHT_TO_ONE_SERVER if self.has_answered else 2)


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
        self._peers: defaultdict[str, _Peer] = defaultdict(_Peer)
        self._turns = asyncio.Semaphore(_IN_FLIGHT)
        self._heard_over: set[int] = set()  # IP versions
        self._try_servers_of = _Once(self._try_zone)

    async def ask(self, address: str, name: str, kind: RdataType) -> Message | Failure:
        """A name server, directly."""
        reply = await self._exchange(address, _question(name, kind, 0, signed=True))
        if isinstance(reply, Message) and reply.rcode() == dns.rcode.FORMERR:  # it knows no EDNS
            plain = dns.message.make_query(f"{name}.", kind, flags=0)
            reply = await self._exchange(address, plain)
        if isinstance(reply, Message) and reply.flags & dns.flags.AA:
            self._heard_over.add(_version(address))
        return reply

    async def can_reach_the_like_of(self, address: str, domain: str) -> bool:
        """Whether our questions get out. Failing other proof, the top-level zone is asked."""
        if _version(address) not in self._heard_over:
            await self._try_servers_of(domain.rpartition(".")[2])
        return _version(address) in self._heard_over

    async def _try_zone(self, zone: str) -> None:
        reply = await self._resolve(zone, RdataType.NS)
        servers = records_in(reply, RdataType.NS)[:2] if isinstance(reply, Message) else []
        for found in await asyncio.gather(*map(self.addresses_of, servers)):
            if not isinstance(found, Unresolved):
                await asyncio.gather(*(self.ask(address, zone, RdataType.SOA) for address in found))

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
            if isinstance(reply := await self._exchange(resolver, question), Message):
                is_final = reply.answer or reply.flags & (dns.flags.RA | dns.flags.AA)
                code = reply.rcode()
                if code == dns.rcode.NXDOMAIN or (code == dns.rcode.NOERROR and is_final):
                    return reply
                why = Unresolved.LOOK_UP_FAILED
        return why

    async def _exchange(self, address: str, question: Message) -> Message | Failure:
        peer = self._peers[address]
        async with peer.turns:
            if peer.is_dead:
                return peer.failure
            async with self._turns:
                reply = await exchange(question, self._route(address))
            if isinstance(reply, Failure):
                peer.silences, peer.failure = peer.silences + 1, reply
                peer.has_answered |= reply in (Failure.GARBLED, Failure.NO_TCP)
            else:
                peer.silences, peer.has_answered = 0, True
            return reply


def _question(name: str, kind: RdataType, flags: int, *, signed: bool) -> Message:
    return dns.message.make_query(
        f"{name}.", kind, use_edns=0, want_dnssec=signed, payload=_PAYLOAD, flags=flags
    )


def _version(address: str) -> int:
    return 6 if ":" in address else 4


def records_in(reply: Message, kind: RdataType) -> list[str]:
    sets = (records for records in reply.answer if records.rdtype == kind)
    return sorted({record.to_text().lower().rstrip(".") for records in sets for record in records})


def addresses_in(replies: Sequence[Message]) -> tuple[str, ...]:
    found = (
        records_in(reply, kind)[:MOST_ADDRESSES] for kind in _ADDRESS_TYPES for reply in replies
    )
    return tuple(dict.fromkeys(address for addresses in found for address in addresses))
