"""A logged-in presence at one registry, over as many connections as the profile allows."""

import asyncio
import contextlib
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from datetime import datetime
from operator import attrgetter

from console.epp.greeting import Greeting
from console.epp.login import Hello, Logout
from console.epp.request import Request, build_request
from console.epp.response import Response
from console.epp.results import Code, says_slow_down
from console.errors import ConsoleError, LinkError
from console.i18n import tr
from console.session.connection import Connection
from console.session.dial import StageReport
from console.session.errors import LoginRefused, NoAnswer, NotConnected, Stage, UntrustedServer
from console.session.exchange import Answer, Recorder
from console.session.pace import Pace
from console.session.services import login_request
from console.session.settings import Credentials, SessionSettings
from console.session.state import IN_BACKGROUND, State
from console.session.tls import PreparedTls, prepare_tls

_FIRST_PAUSE, _LONGEST_PAUSE = 0.5, 120.0
_LOGOUT_SECONDS = 2
_QUERY_TRIES = 2
_NO_CERTIFICATE = tr("No client certificate is set. Most registries want one.")
_REGISTRYS_OWN_FAULTS = (Code.FAILED, Code.FAILED_AND_CLOSING)
# How long a command waits out a "slow down". In the foreground, a form is frozen meanwhile.
_PATIENCE, _PATIENCE_IN_BACKGROUND = 12.0, 60.0


_CHOSEN: ContextVar[list[Connection]] = ContextVar("chosen")
_load = attrgetter("in_flight")


def _ignore_stage(stage: Stage, found: str) -> None:
    pass


class Session:
    def __init__(
        self,
        settings: SessionSettings,
        credentials: Credentials,
        recorder: Recorder,
        on_state: Callable[[State], None],
        on_slow_down: Callable[[float], None] = lambda seconds: None,
    ) -> None:
        self.state = State.OFFLINE
        self.failure: ConsoleError | None = None  # of the latest try to connect
        self._settings = settings
        self._credentials = credentials
        self._passwords = [credentials.password]  # with those that it was changed to
        self._recorder = recorder
        self._on_state = on_state
        self._on_slow_down = on_slow_down
        self._tls: PreparedTls | None = None
        self._connections: list[Connection] = []
        self._most_connections = settings.connections
        self._turn = asyncio.Lock()  # first come, first served
        self._background_turn = asyncio.Lock()  # so that one at most queues for `_turn`
        self._batched: deque[asyncio.Future[None]] = deque()  # each waits for one answer to come
        self._seeking = 0  # batched queries that have room, and have yet to leave
        self._settled = asyncio.Event()
        self._changed = asyncio.Event()
        self._emptied = asyncio.Event()
        self._pace = Pace(settings.rate)
        self._keeper: asyncio.Task[None] | None = None

    @property
    def certificate_expires(self) -> datetime | None:
        return self._tls.certificate_expires if self._tls else None

    async def open(
        self, new_password: str | None = None, report: StageReport = _ignore_stage
    ) -> None:
        self._enter(State.CONNECTING)
        try:
            self._tls = await asyncio.to_thread(
                prepare_tls, self._settings.tls, self._credentials.passphrase
            )
            report(Stage.CERTIFICATES, "" if self._settings.tls.cert_file else _NO_CERTIFICATE)
            await self._add_connection(new_password, report)
        except BaseException:
            self._enter(State.OFFLINE)
            raise
        self._keeper = asyncio.create_task(self._keep_open())

    async def close(self) -> None:
        """Log out where the line is free. A command in flight ends with no answer."""
        self._enter(State.OFFLINE)
        if self._keeper:
            self._keeper.cancel()
        await asyncio.gather(*map(self._log_out, self._live()))

    async def settled(self) -> None:
        """Until the session is connected, or has given up."""
        await self._settled.wait()

    @contextlib.contextmanager
    def on_one_connection(self) -> Iterator[None]:
        """For commands between which the server keeps something, for as long as it lasts."""
        token = _CHOSEN.set([])
        try:
            yield
        finally:
            _CHOSEN.reset(token)

    async def exchange(self, request: Request) -> Answer:
        """Send once. Only what cannot have changed anything is ever sent again."""
        patience = _PATIENCE_IN_BACKGROUND if IN_BACKGROUND.get() else _PATIENCE
        deadline = time.monotonic() + patience
        while True:
            try:
                answer = await self._exchange(request)
            except LoginRefused as refusal:
                if not self._is_still_throttled(refusal.response) or time.monotonic() > deadline:
                    raise
                continue
            if request.intent.logs_in or not _is_throttled(request, answer):
                self._pace.let_through(time.monotonic() - answer.seconds)
                return answer
            self._slow_down(answer)
            if time.monotonic() > deadline:
                return answer

    def _is_still_throttled(self, login_reply: Response) -> bool:
        """Out of the blue, a 2502 on a login means too many sessions, which waiting won't mend."""
        return self._pace.is_paused and says_slow_down(login_reply)

    def _slow_down(self, answer: Answer) -> None:
        if pause := self._pace.slow_down(time.monotonic() - answer.seconds):
            self._on_slow_down(pause)

    async def _exchange(self, request: Request) -> Answer:
        tries_left = _QUERY_TRIES
        while True:
            tries_left -= 1
            connection = await (self._next_room if request.is_batched else self._free_connection)()
            started = time.monotonic()
            try:
                answer = await connection.exchange(request)
            except NoAnswer:
                timed_out = time.monotonic() - started >= self._settings.timeout
                if request.intent.changes or timed_out or not tries_left:
                    raise
                continue
            if not tries_left or not _session_was_gone(request, answer):
                return answer
            connection.close(LinkError(tr("The registry had ended the session.")))

    async def _next_room(self) -> Connection:
        """The turn passes on once in each round of the loop. This lets many leave in one."""
        if self._in_flight() + self._seeking >= self._lanes():
            self._batched.append(room := asyncio.get_running_loop().create_future())
            await room
        self._seeking += 1
        try:
            return self._ready_connection() or await self._free_connection()
        except BaseException:
            self._make_room(len(self._batched))
            raise
        finally:
            self._seeking -= 1

    def _ready_connection(self) -> Connection | None:
        """What `_free_connection` would give without waiting, while a job keeps them busy."""
        live = self._live()
        is_open = self.state is State.CONNECTED and len(live) >= self._most_connections
        if not is_open or self._turn.locked() or self._pace.wait() > 0:
            return None
        best = min(live, key=_load)
        if not 0 < best.in_flight < self._settings.pipeline:
            return None
        self._pace.count_command()
        return best

    def _make_room(self, count: int) -> None:
        for _ in range(min(count, len(self._batched))):
            if not (room := self._batched.popleft()).done():
                room.set_result(None)

    async def _free_connection(self) -> Connection:
        known_failure = self.failure
        async with (
            self._background_turn if IN_BACKGROUND.get() else contextlib.nullcontext(),
            self._turn,
        ):
            while True:
                self._changed.clear()
                self._drop_stale()
                if self.state is State.OFFLINE:
                    raise self.failure or NotConnected()
                live = self._live()
                chosen = [connection for connection in _CHOSEN.get([]) if connection in live]
                best = min(chosen or live, key=_load, default=None)
                if best is None:
                    if self.failure and self.failure is not known_failure:
                        raise self.failure  # one failed try answers for all who were queued
                    await self._reconnect()
                elif best.in_flight and len(live) < self._most_connections and not chosen:
                    await self._widen(len(live))
                elif best.in_flight >= self._settings.pipeline:
                    await self._changed.wait()
                elif (wait := self._pace.wait()) > 0:
                    await asyncio.sleep(wait)
                else:
                    self._pace.count_command()
                    _CHOSEN.get([])[:] = [best]
                    return best

    async def _reconnect(self) -> None:
        try:
            await self._add_connection()
        except ConsoleError as error:
            self.failure = error
            if isinstance(error, NoAnswer):  # to the login: the commands that wait have not left
                self.failure = LinkError(error.message, error.advice, entry_id=error.entry_id)
            hopeless = isinstance(error, UntrustedServer) or (
                isinstance(error, LoginRefused)
                and error.code not in _REGISTRYS_OWN_FAULTS
                and not self._is_still_throttled(error.response)
            )
            if self.state is not State.OFFLINE:
                self._enter(State.OFFLINE if hopeless else State.RECONNECTING)
            raise self.failure from None

    async def _widen(self, live: int) -> None:
        try:
            await self._add_connection()
        except (LinkError, LoginRefused):
            self._most_connections = live  # the registry's cap, as it seems

    async def _add_connection(
        self, new_password: str | None = None, report: StageReport = _ignore_stage
    ) -> None:
        assert self._tls is not None
        await asyncio.sleep(self._pace.wait())
        connection = Connection(
            self._settings, self._recorder, self._connection_changed, self._passwords
        )
        try:
            greeting = await connection.open(self._tls.context, report)
            await self._log_in(connection, greeting, new_password)
            if self.state is State.OFFLINE:
                raise NotConnected
        except BaseException:
            connection.close()
            raise
        report(Stage.LOGIN, self._settings.client_id)
        self._connections = [*self._live(), connection]
        self.failure = None
        self._enter(State.CONNECTED)

    async def _log_in(
        self, connection: Connection, greeting: Greeting, new_password: str | None
    ) -> None:
        request = login_request(self._settings, greeting, self._credentials.password, new_password)
        self._pace.count_command()
        answer = await connection.exchange(request)
        if not answer.response.succeeded:
            if self._is_still_throttled(answer.response):
                self._slow_down(answer)
            raise LoginRefused(tr("Login"), request, answer.response, answer.entry_id)
        if new_password:
            self._passwords.append(new_password)
            self._credentials = Credentials(new_password, self._credentials.passphrase)

    async def _log_out(self, connection: Connection) -> None:
        try:
            if not connection.in_flight:
                with contextlib.suppress(ConsoleError, TimeoutError):
                    async with asyncio.timeout(_LOGOUT_SECONDS):
                        await asyncio.sleep(self._pace.wait())
                        await self._say(connection, Logout())
        finally:
            connection.close()

    async def _keep_open(self) -> None:
        """Say hello on idle connections, and come back after a cut, ever more slowly."""
        pause = _FIRST_PAUSE
        while self.state is not State.OFFLINE:
            if self._live():
                self._emptied.clear()
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(self._settings.keep_alive / 4):
                        await self._emptied.wait()
                if self._live():
                    pause = _FIRST_PAUSE  # only a session that lasted earns a quick return
                    await self._greet_idle()
                continue
            await asyncio.sleep(pause)
            pause = min(2 * pause, _LONGEST_PAUSE)
            async with self._turn:
                if self.state is State.RECONNECTING:
                    with contextlib.suppress(ConsoleError):
                        await self._reconnect()

    async def _greet_idle(self) -> None:
        for connection in self._live():
            idle = time.time() - connection.last_heard
            if not connection.in_flight and idle >= self._settings.keep_alive:
                with contextlib.suppress(ConsoleError):
                    await self._say(connection, Hello())

    async def _say(self, connection: Connection, words: Hello | Logout) -> None:
        await connection.exchange(build_request(words, self._settings.dialect, connection.registry))

    def _drop_stale(self) -> None:
        """A link that missed its keep-alive slept with the computer: risk no command on it."""
        for connection in self._live():
            idle = time.time() - connection.last_heard
            if not connection.in_flight and idle > 2 * self._settings.keep_alive + 1:
                connection.close()

    def _live(self) -> list[Connection]:
        return [connection for connection in self._connections if connection.failure is None]

    def _in_flight(self) -> int:
        return sum(map(_load, self._live()))

    def _lanes(self) -> int:
        return self._most_connections * self._settings.pipeline

    def _connection_changed(self) -> None:
        self._changed.set()
        self._make_room(1 if self._in_flight() + self._seeking else self._lanes())
        if self.state is State.CONNECTED and not self._live():
            self._emptied.set()
            self._enter(State.RECONNECTING)

    def _enter(self, state: State) -> None:
        if state is not self.state:
            self.state = state
            (
                self._settled.set
                if state in (State.CONNECTED, State.OFFLINE)
                else self._settled.clear
            )()
            self._changed.set()
            self._on_state(state)


def _session_was_gone(request: Request, answer: Answer) -> bool:
    """The command was refused unread, so it is safe to send again after a new login."""
    if not isinstance(answer.reply, Response) or request.intent.logs_in:
        return False
    # A change that meets a 2500 never gets here: the connection treats it as unanswered.
    return answer.reply.code in (Code.USE_ERROR, Code.FAILED_AND_CLOSING)


def _is_throttled(request: Request, answer: Answer) -> bool:
    """The command was turned away unrun. Of a change, a 2400 never says that much."""
    reply = answer.reply
    if not isinstance(reply, Response) or (request.intent.changes and reply.code == Code.FAILED):
        return False
    return says_slow_down(reply)
