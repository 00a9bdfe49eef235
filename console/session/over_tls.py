"""EPP directly over TLS (RFC 5734)."""

import asyncio
import ssl

from console.errors import LinkError
from console.session.dial import StageReport, dial, explain_break
from console.session.settings import SessionSettings
from console.session.transport import Receiver


class TlsTransport(asyncio.Protocol):
    def __init__(self, settings: SessionSettings, receiver: Receiver) -> None:
        self._settings = settings
        self._receiver = receiver
        self._framer = settings.dialect.framer()
        self._link: asyncio.Transport | None = None
        self._held: list[bytes] | None = None
        self._is_greeted = self._is_over = False

    async def open(self, context: ssl.SSLContext, report: StageReport) -> None:
        self._link = await dial(self._settings, context, self, report)

    def send(self, document: bytes, *, may_wait: bool = False) -> None:
        """Those that follow another in one turn of the loop, and may wait, leave together."""
        assert self._link is not None
        frame = self._framer.wrap(document)
        if self._held is None:
            self._link.write(frame)
            if may_wait:
                self._held = []
                asyncio.get_running_loop().call_soon(self._let_go)
        else:
            self._held.append(frame)
            if not may_wait:
                self._let_go()

    def _let_go(self) -> None:
        held, self._held = self._held, None
        if held and self._link and not self._is_over:
            self._link.writelines(held)  # each in a TLS record of its own, as some servers need

    def abort(self) -> None:
        self._is_over = True
        if self._link:
            self._link.abort()

    def secrets(self) -> list[str]:
        return []

    def data_received(self, data: bytes) -> None:
        self._framer.feed(data)
        try:
            while not self._is_over:
                if (document := self._framer.take(self._receiver.largest_frame())) is None:
                    break
                self._is_greeted = True
                self._receiver.received(document)
        except LinkError as error:
            self._receiver.close(error)

    def connection_lost(self, exc: Exception | None) -> None:
        self._receiver.close(explain_break(exc, self._settings.host, self._is_greeted))
