"""A run in a team: a lock on a connection of its own tells the others that it lives.

Once that is lost they may have taken over its work, so it goes on under a new id, and whatever was
begun under the old one sends nothing more.
"""

import asyncio
import threading
import time
import uuid
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from contextvars import ContextVar
from hashlib import sha256

from console.errors import StoreError, StoreUnreachable
from console.i18n import tr
from console.store.runs import Run
from console.store.team.postgres import Connection, Postgres, is_open, lock_number, may_only_read

_NAME = "EPP Console of "
_LIVE = """FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 1 AND mode = 'ExclusiveLock'
    AND granted AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"""
LIVE_RUNS = f"SELECT classid::bigint * 4294967296 + objid::bigint {_LIVE}"
_RETRY_SECONDS = 0.1
_MOST_SKEW = 5  # seconds: which of two payments came first is told by the desks' clocks
_LONGEST_NAP = 5

_BEGUN_AS: ContextVar[str | None] = ContextVar("begun_as", default=None)


class TeamRun(Run):
    def __init__(self, database: Postgres) -> None:
        self.id = database.run_id
        self.started = time.time()
        self._database = database
        self._connection: Connection | None = None
        self._turns: set[str] = set()  # a session would be given its own lock again
        self._changing = threading.Lock()
        self._checked = 0.0
        database.on_failure = self.end

    def appear(self) -> Connection:
        """Take the run's lock, unless it is held."""
        with self._changing:
            if self._connection and self._connection.closed:
                self.end()
            if (connection := self._connection) is None:
                connection = self._database.connect(_NAME + self._database.who)
                self._connection = connection
                with self._database.explained():
                    connection.execute("SELECT pg_advisory_lock($1)", (number_of(self.id),))
            return connection

    def end(self) -> None:
        connection, self._connection = self._connection, None
        if connection:
            self.id = self._database.run_id = uuid.uuid4().hex
            self._turns = set()
            with connection.lock:
                connection.close()

    def is_alive(self, run_id: str) -> bool:
        return (number_of(run_id),) in self._database.rows(LIVE_RUNS)

    def colleagues(self) -> list[str]:
        """The names of those whose consoles are open."""
        rows = self._database.rows(
            f"SELECT application_name FROM pg_stat_activity WHERE pid IN (SELECT pid {_LIVE})"
        )
        return sorted({row[0].removeprefix(_NAME) for row in rows if row[0].startswith(_NAME)})

    def check_reachable(self) -> None:
        if _BEGUN_AS.get() not in (None, self.id):
            raise _lost()
        self.appear()
        if self._database.is_read_only:
            raise may_only_read()

    def check_standing(self) -> None:
        self.check_reachable()
        self._checked = time.time()
        is_alive, now = self._database.row(
            f"SELECT ? IN ({LIVE_RUNS}), extract(epoch FROM clock_timestamp())::float8",
            number_of(self.id),
        )
        if not is_alive:
            self.end()
            raise _lost()
        if (skew := max(self._checked - now, now - time.time())) > _MOST_SKEW:
            raise StoreError(
                tr("This computer's clock is {n:,.0f} s off that of the team's database.", n=skew),
                tr("Nothing was sent. Set both by a time server."),
            )

    def check_awake(self) -> None:
        if time.time() - self._checked > _LONGEST_NAP:
            self.check_standing()

    @contextmanager
    def undisturbed(self) -> Iterator[None]:
        with self._changing:
            if self._connection and not self._is_still_open(self._connection):
                self.end()
        self.check_reachable()
        token = _BEGUN_AS.set(self.id)
        try:
            yield
        finally:
            _BEGUN_AS.reset(token)

    @asynccontextmanager
    async def turn(self, at: str) -> AsyncIterator[None]:
        with self.undisturbed():
            begun_as = self.id
            while at in self._turns or not self._ask("pg_try_advisory_lock", at):
                await asyncio.sleep(_RETRY_SECONDS)
            self._turns.add(at)
            try:
                yield
            finally:
                if begun_as == self.id:
                    self._turns.discard(at)
                    with suppress(StoreUnreachable):
                        self._ask("pg_advisory_unlock", at)

    def _ask(self, function: str, at: str) -> bool:
        self.check_reachable()
        with self._database.explained():
            ((done,),) = self.appear().execute(f"SELECT {function}(2, $1)", (lock_number(at),))
        return bool(done)

    def _is_still_open(self, connection: Connection) -> bool:
        with connection.lock:
            return is_open(connection)


def number_of(run_id: str) -> int:
    """Of its lock."""
    return int.from_bytes(sha256(run_id.encode()).digest()[:7])


def _lost() -> StoreUnreachable:
    return StoreUnreachable(
        tr("This desk was cut off from the team's database for a time."),
        tr("Nothing more of that was sent, since a colleague's console may have taken over."),
    )
