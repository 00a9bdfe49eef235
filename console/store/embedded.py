"""The SQLite file: one connection a thread, and SQLite's errors turned into ours."""

import functools
import json
import os
import sqlite3
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Any

from console.errors import StoreError
from console.i18n import tr
from console.paths import private_file
from console.store import recovery
from console.store.database import Database, Values
from console.store.formats import steps
from console.store.sqlite_dialect import bound, for_many_rows, statements_in, translated
from console.store.write_lock import BUSY_SECONDS, WriteLock
from console.user_files import plain_cause

_LONGEST_LOG = 32 * 1024 * 1024  # each checkpoint waits for the disk
_WRITERS_CACHE_KIB = 6000
_STEPS_A_SIGN_OF_LIFE = 500_000
_ROWS_A_STATEMENT = (256, 16)


class Embedded(Database):
    page_rows = 250

    def __init__(self, path: Path, migrating: Callable[[float], None] = lambda done: None) -> None:
        """`migrating` hears which share of a migration is done, often."""
        self.path, self.place = path, str(path)
        self._log = f"{path}-wal"
        self._local = threading.local()
        self._connections: list[sqlite3.Connection] = []
        # Always the same, since a connection forgets its pages whenever another has written.
        self.writer: Executor = ThreadPoolExecutor(1, "writer", self._become_writer)
        self.helper: Executor = ThreadPoolExecutor(1, "helper")
        try:
            with self._explained():
                self.set_aside = recovery.set_aside(path) if recovery.is_damaged(path) else None
            self._upgrade(migrating)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self.writer.shutdown()
        self.helper.shutdown()
        while self._connections:
            self._connections.pop().close()

    def named_rows(self, query: str, values: Values) -> list[Any]:
        try:
            return self._connection().execute(translated(query), bound(values)).fetchall()
        except (sqlite3.Error, OSError) as error:
            raise self._explain(error) from None

    def rows_at_once(self, columns: Sequence[str], source: str, *values: object) -> list[Any]:
        """As one value, or the interpreter would change hands for every row."""
        packed = f"SELECT json_group_array(json_array({', '.join(columns)})) FROM {source}"
        rows: list[Any] = json.loads(self.row(packed, *values)[0])
        return rows

    def stream(self, query: str, values: Values) -> Iterator[Any]:
        with self._explained(), closing(self._open()) as connection:
            cursor = connection.execute(translated(query), bound(values))
            while rows := cursor.fetchmany(self.page_rows):
                yield from rows
                if self.give_way:
                    self.give_way()

    def write(self, statement: str, *values: object, durable: bool = False) -> None:
        self.returning(statement, *values, durable=durable)

    def write_many(self, statement: str, rows: Iterable[Sequence[object]]) -> None:
        with self.transaction():
            connection, listed = self._connection(), list(rows)
            # Each statement lets go of the interpreter, and must then wait to have it back.
            for size in _ROWS_A_STATEMENT:
                if len(listed) >= size and (text := for_many_rows(statement, size)):
                    whole = len(listed) - len(listed) % size
                    parts = (listed[at : at + size] for at in range(0, whole, size))
                    connection.executemany(text, (list(chain.from_iterable(p)) for p in parts))
                    del listed[:whole]
            connection.executemany(translated(statement), listed)

    @contextmanager
    def transaction(self, *, durable: bool = False, lock: str = "") -> Iterator[None]:
        with self._explained():
            connection = self._connection()
            if connection.in_transaction:
                assert self._local.durable or not durable
                yield
                return
            self._keep_log_short()
            if self._local.durable is None:  # its first: a large transaction should not spill
                connection.execute(f"PRAGMA cache_size = -{_WRITERS_CACHE_KIB}")
            if durable != self._local.durable:
                connection.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
                self._local.durable = durable
            self._local.lock.take(connection)
            with connection:
                yield
            self._local.lock.note_release()

    def highest_id(self, table: str) -> int:
        query = "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = ?"
        return int(self.row(query, table)[0])

    def reserve_ids(self, table: str, count: int) -> int:
        last = self.highest_id(table)
        self.write("DELETE FROM sqlite_sequence WHERE name = ?", table)
        self.write("INSERT INTO sqlite_sequence VALUES (?, ?)", table, last + count)
        return last + 1

    def size(self) -> int:
        pages = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        return int(self.row(pages)[0])

    def compact(self) -> None:
        self.rows("VACUUM")
        with self._explained():
            self._checkpoint()
        self.write(f"PRAGMA user_version = {self._format()}")  # any write then empties the log

    def _keep_log_short(self) -> None:
        with suppress(FileNotFoundError):
            if os.stat(self._log).st_size > _LONGEST_LOG:  # noqa: PTH116 (at every write)
                self._checkpoint()

    def _checkpoint(self) -> None:
        """Before 3.51.3, SQLite can lose pages if a commit restarts the log as a checkpoint begins.

        So none runs by itself, and during ours a second connection keeps all writers out.
        """
        connection = self._connection()
        with closing(self._open()) as guard:
            self._local.lock.take(guard)
            connection.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()
        self._local.lock.note_release()

    def _become_writer(self) -> None:
        self._local.is_writer = True

    def _connection(self) -> sqlite3.Connection:
        if self.give_way and getattr(self._local, "is_writer", False):
            self.give_way()
        connection: sqlite3.Connection | None = getattr(self._local, "connection", None)
        if connection is None:
            connection = self._local.connection = self._open()
            self._local.durable, self._local.lock = None, WriteLock()
            self._connections.append(connection)
        return connection

    def _open(self) -> sqlite3.Connection:
        connection = sqlite3.connect(
            private_file(self.path),
            timeout=BUSY_SECONDS,
            isolation_level=None,
            check_same_thread=False,  # for close() alone
        )
        connection.row_factory = sqlite3.Row
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA fullfsync = ON")  # macOS's plain fsync stops at the cache
        connection.execute("PRAGMA wal_autocheckpoint = 0")
        connection.execute("PRAGMA journal_size_limit = 0")
        return connection

    def _upgrade(self, migrating: Callable[[float], None]) -> None:
        newest = len(steps.STEPS)
        if (found := self._format()) > newest:
            raise StoreError(
                tr(
                    "{file} was written by a newer EPP Console (format {found}; this one reads "
                    "up to {newest}).",
                    file=self.path,
                    found=found,
                    newest=newest,
                ),
                tr("Install the newer release. Nothing was changed."),
            )
        if found == newest:
            return
        self.rows("PRAGMA journal_mode = WAL")
        with self.transaction(durable=True):
            # Read again under the lock: another process may have got here first.
            is_old = 0 < (found := self._format()) < newest
            parts = [part for step in steps.STEPS[found:] for part in step]
            if is_old:
                recovery.back_up(self.path, found, lambda done: migrating(done / (len(parts) + 1)))
            for number, part in enumerate(parts, start=1):
                share = number / (len(parts) + 1)
                self._apply(part, functools.partial(migrating, share) if is_old else None)
            self.rows(f"PRAGMA user_version = {newest}")
        if is_old:
            migrating(1)

    def _apply(self, part: steps.Part, tell: Callable[[], None] | None) -> None:
        connection = self._connection()
        if tell:
            tell()
        connection.set_progress_handler(tell, _STEPS_A_SIGN_OF_LIFE)
        if callable(part):
            part(self, connection)
        else:
            for statement in statements_in(part):
                connection.execute(statement)
        connection.set_progress_handler(None, 0)

    def _format(self) -> int:
        return int(self.row("PRAGMA user_version")[0])

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            raise self._explain(error) from None

    def _explain(self, error: sqlite3.Error | OSError) -> StoreError:
        if recovery.tells_of_damage(error):
            recovery.suspect(self.path)
            return StoreError(
                tr("The store {file} is damaged.", file=self.path),
                tr("Start the console again: it sets the file aside and begins a new one."),
            )
        return StoreError(
            tr("The store {file} cannot be used: {why}.", file=self.path, why=plain_cause(error)),
            tr("Check the free space on its disk, and that you may write there."),
        )
