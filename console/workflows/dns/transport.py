"""One question to one DNS server, in bounded time: UDP, then TCP if the answer is cut short."""

import asyncio
import contextlib
import ipaddress
import socket
from enum import Enum, auto

import dns.exception
import dns.flags
import dns.message
import dns.rdataclass

Endpoint = tuple[str, int]

SECONDS_A_TRY = 1.0

_MOST_STRAYS = 20
_LARGEST_DATAGRAM = 4096
_LARGEST_ANSWER = 32_768
_TRUNCATED = dns.flags.TC >> 8  # in the third byte


class Failure(Enum):
    SILENT = auto()
    NO_ROUTE = auto()  # this computer cannot send there
    GARBLED = auto()
    NO_TCP = auto()


async def exchange(
    query: dns.message.Message, to: Endpoint, tries: int
) -> dns.message.Message | Failure:
    wire = query.to_wire()
    try:
        data = await _over_udp(wire, to, tries)
    except (OSError, ValueError):
        return Failure.NO_ROUTE
    if isinstance(data, bytes) and len(data) > 2 and data[2] & _TRUNCATED:
        data = await _over_tcp(wire, to, tries)
    if isinstance(data, Failure):
        return data
    try:
        reply = dns.message.from_wire(data, ignore_trailing=True)
    except (dns.exception.DNSException, ValueError):
        return Failure.GARBLED
    is_internet = all(records.rdclass == dns.rdataclass.IN for records in reply.answer)
    return reply if query.is_response(reply) and is_internet else Failure.GARBLED


async def _over_udp(wire: bytes, to: Endpoint, tries: int) -> bytes | Failure:
    loop, address, strays = asyncio.get_running_loop(), ipaddress.ip_address(to[0]), 0
    family = socket.AF_INET if address.version == 4 else socket.AF_INET6
    with socket.socket(family, socket.SOCK_DGRAM) as link:
        link.setblocking(False)
        for _ in range(tries):
            await loop.sock_sendto(link, wire, to)
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(SECONDS_A_TRY):
                    while strays < _MOST_STRAYS:
                        data, sender = await loop.sock_recvfrom(link, _LARGEST_DATAGRAM)
                        is_theirs = ipaddress.ip_address(sender[0]).packed == address.packed
                        if is_theirs and sender[1] == to[1] and data[:2] == wire[:2]:
                            return data
                        strays += 1
            if strays:
                return Failure.GARBLED
    return Failure.SILENT


async def _over_tcp(wire: bytes, to: Endpoint, tries: int) -> bytes | Failure:
    try:
        async with asyncio.timeout(tries * SECONDS_A_TRY):
            reader, writer = await asyncio.open_connection(*to)
            try:
                writer.write(len(wire).to_bytes(2) + wire)
                size = int.from_bytes(await reader.readexactly(2))
                return (
                    await reader.readexactly(size) if size <= _LARGEST_ANSWER else Failure.GARBLED
                )
            finally:
                writer.transport.abort()
    except (OSError, asyncio.IncompleteReadError):
        return Failure.NO_TCP
