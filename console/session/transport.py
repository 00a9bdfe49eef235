"""What carries frames to a registry and back: TLS or HTTPS."""

import ssl
from typing import Protocol

from console.errors import LinkError
from console.session.dial import StageReport


class Receiver(Protocol):
    def largest_frame(self) -> int: ...

    def received(self, document: bytes) -> None:
        """The greeting first; then the answers, in the order of their commands."""

    def close(self, why: LinkError) -> None: ...


class Transport(Protocol):
    async def open(self, context: ssl.SSLContext, report: StageReport) -> None: ...

    def send(self, document: bytes, *, may_wait: bool = False) -> None:
        """Once, and without blocking. If it `may_wait`, by the loop's next turn."""

    def abort(self) -> None: ...

    def secrets(self) -> list[str]:
        """Its own, which a frame may quote."""
