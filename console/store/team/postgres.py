"""A team's database: a few connections that threads share, and psycopg's errors turned into ours.

A transaction is sent as a pipeline, so only a statement whose rows are wanted waits for the server.
"""

import select
import threading
import time
import uuid
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from typing import Any, TypeAlias

import psycopg
from psycopg import errors

from console.errors import StoreError, StoreUnreachable
from console.i18n import tr
from console.store.database import Database, StandIn, Values
from console.store.team import dialect, tables
from console.store.team.address import connection_options, describe

Connection: TypeAlias = psycopg.Connection[Any]

CHANNEL = "epp_console"
_MOST_IDLE = 4
_PAUSE_SECONDS = 2  # after a failure, for which callers are refused without a try
_STREAMED_AT_ONCE = 5000
# The server frees the locks of a desk that has fallen silent within half a minute.
_SETTINGS = """SET lock_timeout = '15s'; SET idle_in_transaction_session_timeout = '30s';
SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3;
SET tcp_user_timeout = 25000; SET default_transaction_isolation = 'read committed';
SELECT set_config('synchronous_commit', 'on', FALSE)
    WHERE current_setting('synchronous_commit') = 'off';
SET join_collapse_limit = 1; SET default_statistics_target = 30;
 SET jit = off; SET random_page_cost = 1.5; SET work_mem = '32MB'"""


class _Thread(threading.local):
    transaction: Connection | None = None
    stand_in: StandIn | None = None

    def __init__(self) -> None:
        self.locks: set[str] = set()


class Postgres(Database):
    is_shared = True

    def __init__(self, address: Mapping[str, str], password: Callable[[], str | None]) -> None:
        """It connects at its first use."""
        self.place = describe(address)
        self.run_id = uuid.uuid4().hex  # which each notification names
        self.on_failure: Callable[[], None] = lambda: None
        self._address, self._password = address, password
        self._idle: list[Connection] = []
        self._thread = _Thread()
        self._is_prepared = False
        self._retry_at = 0.0

    def close(self) -> None:
        with suppress(IndexError):
            while True:
                self._idle.pop().close()

    def answer_this_thread_by(self, stand_in: StandIn) -> None:
        self._thread.stand_in = stand_in

    def named_rows(self, query: str, values: Values) -> list[Any]:
        statement = dialect.translated(query, values)
        if self._thread.stand_in:
            return self._thread.stand_in(repr(statement), partial(self._fetch, *statement))
        return self._fetch(*statement)

    def stream(self, query: str, values: Values) -> Iterator[Any]:
        text, bound = dialect.translated(query, values)
        with self.explained(), closing(self.connect()) as connection:
            connection.execute(f"DECLARE found NO SCROLL CURSOR WITH HOLD FOR {text}", bound)
            while rows := connection.execute(f"FETCH {_STREAMED_AT_ONCE} FROM found").fetchall():
                yield from rows

    def write_many(self, statement: str, rows: Iterable[Sequence[object]]) -> None:
        if listed := list(rows):
            with self.transaction(), self._connection() as connection:
                each = (dialect.translated(statement, row) for row in listed)
                for text, values in dialect.in_bulk(statement, listed) or each:
                    connection.execute(text, values)

    @contextmanager
    def transaction(self, *, durable: bool = False, lock: str = "") -> Iterator[None]:
        thread = self._thread
        with self._connection() as connection:
            if thread.transaction:
                self._lock(connection, lock)
                yield
                return
            if self.is_read_only:
                raise may_only_read()
            thread.transaction, thread.locks = connection, set()
            try:
                with _pipeline(connection):
                    connection.execute("BEGIN")
                    connection.execute(
                        "SELECT require_format($1), pg_notify($2, $3)",
                        (len(tables.STEPS), CHANNEL, self.run_id),
                    )
                    self._lock(connection, lock)
                    yield
                    connection.execute("COMMIT")
            finally:
                thread.transaction = None

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        with self._connection() as connection:
            connection.execute(
                "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; "
                "SET LOCAL idle_in_transaction_session_timeout = 0"
            )
            self._thread.transaction = connection
            try:
                yield
            finally:
                self._thread.transaction = None

    def reserve_ids(self, table: str, count: int) -> int:
        self.write(f"LOCK TABLE {table} IN SHARE ROW EXCLUSIVE MODE")
        sequence = f"pg_get_serial_sequence('{table}', 'id')"
        last = self.row(f"SELECT setval({sequence}, nextval({sequence}) + ? - 1)", count)[0]
        return int(last) - count + 1

    def highest_id(self, table: str) -> int:
        query = f"SELECT pg_sequence_last_value(pg_get_serial_sequence('{table}', 'id'))"
        return self.row(query)[0] or 0

    def size(self) -> int:
        return int(self.row("SELECT pg_database_size(current_database())")[0])

    def compact(self) -> None:
        """Giving it to the system would lock out every desk, so the database keeps it for reuse."""
        with self._connection() as connection:
            connection.execute("VACUUM (ANALYZE) journal, bodies, wrappings, job_rows")

    def note_growth(self) -> None:
        with self._connection() as connection:
            connection.execute("ANALYZE (SKIP_LOCKED) objects, readings, uses, journal, history")

    def connect(self, name: str = "EPP Console") -> Connection:
        """One that the caller owns."""
        if self.trouble and time.monotonic() < self._retry_at:
            raise StoreUnreachable(self.trouble.message, self.trouble.advice)
        options: dict[str, Any] = connection_options(self._address)
        with self.explained():
            connection = psycopg.connect(
                **options | {"password": self._password(), "application_name": name},
                autocommit=True,
                prepare_threshold=None,  # the best plan depends on what is searched for
                row_factory=dialect.rows_of,
                cursor_factory=psycopg.RawCursor,
            )
            try:
                connection.execute(_SETTINGS)
                if self.trouble or not self._is_prepared:
                    self.is_read_only, self._is_prepared = tables.prepare(connection), True
            except BaseException:
                connection.close()
                raise
        self.trouble = None
        return connection

    def try_again(self) -> None:
        self._retry_at = 0

    @contextmanager
    def explained(self) -> Iterator[None]:
        try:
            yield
        except psycopg.Error as error:
            raise self._explain(error) from None

    def _fetch(self, text: str, values: list[object]) -> list[Any]:
        with self._connection() as connection:
            return connection.execute(text, values).fetchall()

    def _lock(self, connection: Connection, name: str) -> None:
        if name and name not in self._thread.locks:
            self._thread.locks.add(name)
            connection.execute("SELECT pg_advisory_xact_lock(1, $1)", (lock_number(name),))

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        if self._thread.transaction:
            yield self._thread.transaction
            return
        connection = self._idle_one() or self.connect()
        try:
            with self.explained():
                yield connection
        finally:
            # Closing is also how a transaction that did not commit is rolled back.
            is_idle = connection.pgconn.transaction_status == psycopg.pq.TransactionStatus.IDLE
            if is_idle and len(self._idle) < _MOST_IDLE:
                self._idle.append(connection)
            else:
                connection.close()

    def _idle_one(self) -> Connection | None:
        with suppress(IndexError):
            while not is_open(connection := self._idle.pop()):
                connection.close()
            return connection
        return None

    def _explain(self, error: psycopg.Error) -> StoreError:
        why = error.diag.message_primary or _cause_in(str(error))
        if error.sqlstate == tables.WRONG_FORMAT:
            self.trouble = tables.too_new()
        elif isinstance(error, errors.InsufficientPrivilege | errors.ReadOnlySqlTransaction):
            return StoreError(
                tr("The team's database does not let your role do this: {why}.", why=why)
            )
        elif (error.sqlstate or "08").startswith(("08", "57P", "25P03")) and not isinstance(
            error, psycopg.DataError | psycopg.ProgrammingError
        ):
            self.trouble = StoreUnreachable(
                tr("The team's database cannot be reached: {why}.", why=why),
                tr("Nothing is sent or acknowledged until it is back."),
            )
        else:
            return StoreError(tr("The team's database refused: {why}.", why=why))
        self._retry_at = time.monotonic() + _PAUSE_SECONDS
        self.close()
        self.on_failure()
        return StoreUnreachable(self.trouble.message, self.trouble.advice)


def may_only_read() -> StoreError:
    return StoreError(tr("Your role in the team's database may only read."))


def lock_number(name: str) -> int:
    return zlib.crc32(name.encode(errors="replace")) >> 1


def is_open(connection: Connection) -> bool:
    """An idle one has nothing to read, unless the server has said farewell."""
    return not connection.closed and not select.select([connection.fileno()], [], [], 0)[0]


@contextmanager
def _pipeline(connection: Connection) -> Iterator[None]:
    """psycopg would log whatever follows from the first error in it."""
    pipeline = connection.pipeline()
    pipeline.__enter__()
    try:
        yield
    except BaseException:
        with suppress(psycopg.Error):
            pipeline.__exit__(None, None, None)
        raise
    pipeline.__exit__(None, None, None)


def _cause_in(text: str) -> str:
    """libpq's first line, without the address that it begins with."""
    line = (text.splitlines() or [""])[0].rpartition(" failed: connection to")[2]
    cause = line.partition(" failed: ")[2] or line
    return cause.removeprefix("FATAL:").removeprefix("fe_sendauth:").strip(" .")
