"""One command with its answer, and the witness that every exchange must have."""

from typing import NamedTuple, Protocol

from console.epp.greeting import Greeting
from console.epp.masking import Masked
from console.epp.reply import Reply
from console.epp.request import Request
from console.epp.response import Response
from console.errors import ProtocolError
from console.i18n import tr


class Answer(NamedTuple):
    reply: Reply
    frame: Masked
    entry_id: int
    seconds: float
    sent: float  # as time.time() has it
    was_parsed: bool = True  # or else known by its request's shortcut

    @property
    def response(self) -> Response:
        if isinstance(self.reply, Greeting):
            raise ProtocolError(tr("A greeting came where a response should."))
        return self.reply


class Recorder(Protocol):
    def begin(self, request: Request | None) -> int:
        """Called before the first byte leaves; if it raises, none does. None awaits a greeting."""

    def answered(self, request: Request | None, answer: Answer) -> None: ...

    def lost(self, request: Request | None, entry_id: int, why: str, frame: str) -> None:
        """No usable answer came. `frame` is what came instead, masked."""
