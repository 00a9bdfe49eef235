"""The SQLite file: one connection a thread, and SQLite's errors turned into ours."""

import sqlite3
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from console.errors import StoreError
from console.i18n import tr
from console.paths import private_file
from console.store import recovery
from console.store.formats import steps
from console.user_files import plain_cause

_BUSY_SECONDS = 15
_PAGES_A_CHECKPOINT = 8000  # each one waits for the disk


class Database:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._local = threading.local()
        self._connections: list[sqlite3.Connection] = []
        try:
            with self._explained():
                self.set_aside = recovery.set_aside(path) if recovery.is_damaged(path) else None
            self._upgrade()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        while self._connections:
            self._connections.pop().close()

    def rows(self, query: str, *values: object) -> list[Any]:
        with self._explained():
            return self._connection().execute(query, values).fetchall()

    def named_rows(self, query: str, values: Mapping[str, object]) -> list[Any]:
        with self._explained():
            return self._connection().execute(query, values).fetchall()

    def stream(self, query: str, values: Mapping[str, object]) -> Iterator[Any]:
        """On a connection of its own, so that the caller may write between two rows."""
        with self._explained(), closing(self._open()) as connection:
            yield from connection.execute(query, values)

    def row(self, query: str, *values: object) -> Any:
        return next(iter(self.rows(query, *values)), None)

    def write(self, statement: str, *values: object, durable: bool = False) -> int:
        """Run one statement, and return the id of the row if it inserted one."""
        with self.transaction(durable=durable) as connection:
            return connection.execute(statement, values).lastrowid or 0

    @contextmanager
    def transaction(self, *, durable: bool = False) -> Iterator[sqlite3.Connection]:
        """All survive a crash of the console; a durable one survives a power cut too."""
        with self._explained():
            connection = self._connection()
            if connection.in_transaction:  # a batch of writes
                assert self._local.durable or not durable
                yield connection
                return
            if durable != self._local.durable:
                connection.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
                self._local.durable = durable
            connection.execute("BEGIN IMMEDIATE")
            with connection:
                yield connection

    def _connection(self) -> sqlite3.Connection:
        connection: sqlite3.Connection | None = getattr(self._local, "connection", None)
        if connection is None:
            connection = self._local.connection = self._open()
            self._local.durable = None
            self._connections.append(connection)
        return connection

    def _open(self) -> sqlite3.Connection:
        connection = sqlite3.connect(
            private_file(self.path),
            timeout=_BUSY_SECONDS,
            isolation_level=None,
            check_same_thread=False,  # for close() alone
        )
        connection.row_factory = sqlite3.Row
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA fullfsync = ON")  # macOS's plain fsync stops at the cache
        connection.execute(f"PRAGMA wal_autocheckpoint = {_PAGES_A_CHECKPOINT}")
        return connection

    def _upgrade(self) -> None:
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
        with self.transaction(durable=True) as connection:
            # Read again under the lock: another process may have got here first.
            if 0 < (found := self._format()) < newest:
                recovery.back_up(self.path, found)
            for part in (part for step in steps.STEPS[found:] for part in step):
                if callable(part):
                    part(connection)
                else:
                    for statement in _statements(part):
                        connection.execute(statement)
            connection.execute(f"PRAGMA user_version = {newest}")

    def _format(self) -> int:
        return int(self.row("PRAGMA user_version")[0])

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            if recovery.tells_of_damage(error):
                recovery.suspect(self.path)
                raise StoreError(
                    tr("The store {file} is damaged.", file=self.path),
                    tr("Start the console again: it sets the file aside and begins a new one."),
                ) from None
            raise StoreError(
                tr(
                    "The store {file} cannot be used: {why}.",
                    file=self.path,
                    why=plain_cause(error),
                ),
                tr("Check the free space on its disk, and that you may write there."),
            ) from None


def _statements(script: str) -> Sequence[str]:
    """executescript() would commit, and a migration must be all or nothing."""
    statements = [""]
    for line in script.splitlines(keepends=True):
        statements[-1] += line
        if sqlite3.complete_statement(statements[-1]):
            statements.append("")
    return statements[:-1]


def to_seconds(moment: datetime | None) -> float | None:
    return moment.timestamp() if moment else None


def to_moment(seconds: float) -> datetime:
    # Not fromtimestamp(): on Windows it refuses the far dates that some registries send.
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)


def to_optional_moment(seconds: float | None) -> datetime | None:
    return None if seconds is None else to_moment(seconds)
