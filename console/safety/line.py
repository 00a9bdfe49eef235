"""An account's line to its registry. No other module has a session."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from datetime import datetime

from console.epp.request import Request
from console.errors import ConsoleError
from console.i18n import span_text, tr
from console.safety.listener import Listener
from console.session.dial import StageReport
from console.session.errors import NotConnected
from console.session.exchange import Answer, Recorder
from console.session.session import Session
from console.session.settings import Credentials, SessionSettings
from console.session.state import State


class Line:
    def __init__(self, recorder: Recorder, listener: Listener) -> None:
        self._recorder = recorder
        self._listener = listener
        self._session: Session | None = None

    @property
    def state(self) -> State:
        return self._session.state if self._session else State.OFFLINE

    @property
    def failure(self) -> ConsoleError | None:
        """Of the latest try to connect."""
        return self._session.failure if self._session else None

    @property
    def certificate_expires(self) -> datetime | None:
        return self._session.certificate_expires if self._session else None

    async def open(
        self,
        settings: SessionSettings,
        credentials: Credentials,
        new_password: str | None,
        on_return: Callable[[], None],
    ) -> None:
        """`on_return` is called whenever the line comes back after a break."""

        def on_state(state: State) -> None:
            if state is State.CONNECTED and opened:
                on_return()
            if state is State.OFFLINE and self.failure:
                self._listener.problem(self.failure)
            self._listener.changed()

        opened = False
        self._session = Session(settings, credentials, self._recorder, on_state, self._tell_pause)
        await self._session.open(new_password)
        opened = True

    async def close(self) -> None:
        session, self._session = self._session, None
        if session:
            await session.close()

    async def settled(self) -> None:
        """Until it is connected, or has given up."""
        if self._session:
            await self._session.settled()

    def on_one_connection(self) -> AbstractContextManager[None]:
        if self._session is None:
            raise NotConnected
        return self._session.on_one_connection()

    async def ask(self, request: Request) -> Answer:
        if request.intent.changes:
            raise ValueError("a change must go through safety.sending")
        return await self.transmit(request)

    async def transmit(self, request: Request) -> Answer:
        """For `sending` alone, which guards a change before it and settles it afterwards."""
        if self._session is None:
            raise NotConnected
        return await self._session.exchange(request)

    def _tell_pause(self, seconds: float) -> None:
        told = tr("The registry asks us to slow down. Waiting {span}.", span=span_text(seconds))
        self._listener.problem(ConsoleError(told))


async def try_login(
    settings: SessionSettings, credentials: Credentials, report: StageReport
) -> datetime | None:
    """Log in and out. Returns when the client certificate expires."""
    session = Session(settings, credentials, _Unrecorded(), lambda state: None)
    await session.open(report=report)
    await session.close()
    return session.certificate_expires


class _Unrecorded:
    """An unsaved profile has no journal, and a test sends nothing but a login and a logout."""

    def begin(self, request: Request | None) -> int:
        return 0

    def answered(self, request: Request | None, answer: Answer) -> None:
        pass

    def lost(self, request: Request | None, entry_id: int, why: str, frame: str) -> None:
        pass
