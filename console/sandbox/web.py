"""The practice registry over HTTPS. A session is a cookie, and outlives its connections."""

import asyncio
import contextlib
import re
import secrets
import time
from collections.abc import Callable

import h11

from console.epp.framing import MAX_FRAME_BYTES
from console.sandbox.conversation import Conversation

_IDLE_SECONDS = 1800
_READ_BYTES = 65_536
_COOKIE = re.compile(rb"\bsession=(\w+)")
_PAGE = b"<!DOCTYPE html><html><body>EPP is spoken at /epp, by GET and POST.</body></html>"


class WebSessions:
    def __init__(self, begin: Callable[[], Conversation]) -> None:
        self.sessions: dict[str, tuple[Conversation, float]] = {}  # the longest idle first
        self._begin = begin

    async def serve(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter, latency: float
    ) -> None:
        link = h11.Connection(h11.SERVER)
        with contextlib.closing(writer), contextlib.suppress(OSError, h11.ProtocolError):
            while asked := await _next_request(link, reader):
                head, body = self._answer(*asked)
                await asyncio.sleep(latency)
                events = (head, h11.Data(body), h11.EndOfMessage())
                writer.write(b"".join(link.send(event) or b"" for event in events))
                await writer.drain()
                link.start_next_cycle()

    def _answer(self, request: h11.Request, document: bytes) -> tuple[h11.Response, bytes]:
        if request.target != b"/epp" or request.method not in (b"GET", b"POST"):
            return _response(404, _PAGE, "text/html")
        headers, now = dict(request.headers), time.monotonic()
        while self.sessions and now - next(iter(self.sessions.values()))[1] > _IDLE_SECONDS:
            del self.sessions[next(iter(self.sessions))]
        found = _COOKIE.search(headers.get(b"cookie", b""))
        if (key := found[1].decode() if found else "") in self.sessions:
            conversation = self.sessions.pop(key)[0]
        else:
            key, conversation = secrets.token_hex(16), self._begin()
        body = conversation.answer(document) if request.method == b"POST" else conversation.greet()
        if not conversation.is_over:
            self.sessions[key] = conversation, now
        cookie = ("Set-Cookie", f"session={key}; Path=/; Secure; HttpOnly")
        return _response(200, body, "application/epp+xml; charset=UTF-8", cookie)


def _response(
    status: int, body: bytes, content_type: str, *more: tuple[str, str]
) -> tuple[h11.Response, bytes]:
    headers = [("Content-Type", content_type), ("Content-Length", str(len(body))), *more]
    return h11.Response(status_code=status, headers=[*headers, ("Cache-Control", "no-store")]), body


async def _next_request(
    link: h11.Connection, reader: asyncio.StreamReader
) -> tuple[h11.Request, bytes] | None:
    request, body = None, bytearray()
    while len(body) <= MAX_FRAME_BYTES:
        event = link.next_event()
        if event is h11.NEED_DATA:
            link.receive_data(await reader.read(_READ_BYTES))
        elif isinstance(event, h11.Request):
            request = event
        elif isinstance(event, h11.Data):
            body += event.data
        else:
            return (request, bytes(body)) if request else None
    return None
