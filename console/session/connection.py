"""One connection. After any exchange goes wrong it is dead for good."""

import asyncio
import ssl
import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace

from console.epp.encoding import decode_reply
from console.epp.framing import MAX_FRAME_BYTES, MAX_MESSAGE_BYTES
from console.epp.greeting import Greeting
from console.epp.masking import mask
from console.epp.national.registry import NO_DESCRIPTION
from console.epp.reply import Reply, masked_frame, read_reply
from console.epp.request import Request
from console.epp.results import Code
from console.errors import LinkError
from console.i18n import tr
from console.session.deadlines import Deadlines
from console.session.dial import StageReport, admission
from console.session.errors import NoAnswer, Stage
from console.session.exchange import Answer, Recorder
from console.session.matching import check_answers
from console.session.over_tls import TlsTransport
from console.session.services import registry_for
from console.session.settings import SessionSettings
from console.session.transport import Receiver, Transport

_KEPT_OF_BAD_FRAME = 64 * 1024
_MASKED_AT_ONCE = 1024 * 1024  # a larger frame would keep the other connections waiting
# Not 2502: registries that say "slow down" with it keep the session, and logins are rationed too.
_ENDING_SESSION = (Code.SESSION_ENDED, Code.FAILED_AND_CLOSING, Code.BAD_LOGIN_AND_CLOSING)


class Connection:
    def __init__(
        self,
        settings: SessionSettings,
        recorder: Recorder,
        on_change: Callable[[], None],
        passwords: Sequence[str],
    ) -> None:
        self.failure: LinkError | None = None
        self.last_heard = time.time()  # the wall clock, which also runs while a laptop sleeps
        self.registry = NO_DESCRIPTION  # until it has greeted
        self._settings = settings
        self._recorder = recorder
        self._on_change = on_change  # an exchange ended, or the connection did
        self._passwords = passwords  # any frame may quote them, not only a login's
        self._waiting: deque[tuple[asyncio.Future[bytes | None], Request | None]] = deque()
        self._transport = _transport_for(settings, self)
        self._unread: deque[tuple[asyncio.Future[bytes | None], bytes]] = deque()
        self._deadlines = Deadlines(settings.timeout)
        self._being_read = 0
        self._doubt: LinkError | None = None

    @property
    def in_flight(self) -> int:
        """A query's answer frees the line as it arrives; a change's, only once it is read."""
        return len(self._waiting) + self._being_read

    async def open(self, context: ssl.SSLContext, report: StageReport) -> Greeting:
        first_frame = self._expect(None)
        await self._transport.open(context, report)
        answer = await self._await_answer(None, self._recorder.begin(None), first_frame)
        if not isinstance(answer.reply, Greeting):
            said = answer.reply.explanation()
            raise LinkError(
                tr(
                    "The server turned us away: “{said}” ({code}).",
                    said=said,
                    code=answer.reply.code,
                ),
                admission(),
            )
        self.registry = registry_for(self._settings, answer.reply)
        report(Stage.GREETING, answer.reply.server or "")
        return answer.reply

    async def exchange(self, request: Request) -> Answer:
        if self.failure:
            raise self.failure
        kept, text, secrets = request, request.masked.text, self._secrets()
        if not request.is_batched or any(map(text.__contains__, secrets)):
            kept = replace(request, masked=replace(request.masked, text=mask(text, secrets).text))
        entry_id = self._recorder.begin(kept)
        frame = self._expect(request)
        self._transport.send(request.text.encode(errors="replace"), may_wait=request.is_batched)
        return await self._await_answer(request, entry_id, frame)

    def close(self, why: LinkError | None = None) -> None:
        if self.failure is None:
            self.failure = why or LinkError(tr("The connection was closed."))
            while self._waiting:
                if not (frame := self._waiting.popleft()[0]).done():
                    frame.set_result(None)
            self._on_change()
        self._transport.abort()

    def received(self, document: bytes) -> None:
        self.last_heard = time.time()
        if not self._waiting:  # usually a farewell before an idle cut
            return self.close(LinkError(tr("The registry ended the session.")))
        frame, request = self._waiting.popleft()
        self._being_read += bool(request and _holds_line(request))
        self._on_change()  # first, so that the next command leaves before this is parsed
        self._unread.append((frame, document))
        if len(self._unread) == 1 and request and request.is_batched:
            frame.get_loop().call_soon(self._hand_over)  # likewise for all that came with it
        elif len(self._unread) == 1:
            self._hand_over()
        return None

    def _hand_over(self) -> None:
        while self._unread:
            frame, document = self._unread.popleft()
            if not frame.done():
                frame.set_result(document)

    def largest_frame(self) -> int:
        request = self._waiting[0][1] if self._waiting else None
        return (
            MAX_MESSAGE_BYTES if request and request.intent.verb == "poll-req" else MAX_FRAME_BYTES
        )

    def _secrets(self) -> tuple[str, ...]:
        return (*self._passwords, *self._transport.secrets())

    def _expect(self, request: Request | None) -> asyncio.Future[bytes | None]:
        self._waiting.append((asyncio.get_running_loop().create_future(), request))
        return self._waiting[-1][0]

    async def _await_answer(
        self, request: Request | None, entry_id: int, frame: asyncio.Future[bytes | None]
    ) -> Answer:
        started, sent = time.perf_counter(), time.time()
        text = ""
        try:
            document = await self._arrival(frame)
            echoes = (*self._secrets(), *(request.masked.hidden if request else ()))
            reply: Reply
            shortcut = request.shortcut if request and len(document) <= _MASKED_AT_ONCE else None
            if known := shortcut and shortcut(decode_reply(document), echoes):
                masked, reply = known
            else:
                if len(document) > _MASKED_AT_ONCE:
                    masked = await asyncio.to_thread(masked_frame, document, echoes)
                else:
                    masked = masked_frame(document, echoes)
                text = masked.text
                reply = read_reply(masked)
            if request:
                self._check_answers(request, reply)
        except LinkError as error:
            self._doubt = error
            self.close(error)
            self._recorder.lost(request, entry_id, error.message, text[:_KEPT_OF_BAD_FRAME])
            raise NoAnswer(error.message, error.advice, entry_id=entry_id) from None
        except BaseException:
            self.close()
            self._recorder.lost(request, entry_id, tr("The console stopped waiting."), "")
            raise
        finally:
            if request and _holds_line(request):
                self._being_read = max(self._being_read - 1, 0)
                self._on_change()
        if not isinstance(reply, Greeting) and reply.code in _ENDING_SESSION:
            self.close(LinkError(tr("The registry ended the session ({code}).", code=reply.code)))
        answer = Answer(reply, masked, entry_id, time.perf_counter() - started, sent, not known)
        self._recorder.answered(request, answer)
        return answer

    async def _arrival(self, frame: asyncio.Future[bytes | None]) -> bytes:
        self._deadlines.watch(frame)
        try:
            document = await frame
        finally:
            self._deadlines.forget(frame)
        if document is None:
            assert self.failure is not None
            raise self.failure
        return document

    def _check_answers(self, request: Request, reply: Reply) -> None:
        check_answers(request, reply)
        # Registries leave the id out on syntax errors, so order alone ties this to its command.
        if self._doubt and not isinstance(reply, Greeting) and reply.client_trid is None:
            raise self._doubt


def _transport_for(settings: SessionSettings, receiver: Receiver) -> Transport:
    if not settings.url:
        return TlsTransport(settings, receiver)
    from console.session.over_https import HttpsTransport

    return HttpsTransport(settings, receiver)


def _holds_line(request: Request) -> bool:
    return request.intent.verb not in ("info", "check")
