"""Taking turns at SQLite's one write lock.

SQLite's own waiting looks ten times a second, and would never find the lock free between the
transactions of an import or a refresh. So we look often, and one who held it for long steps back.
"""

import sqlite3
import time

BUSY_SECONDS = 15
_LOOK_SECONDS, _GAP_SECONDS, _LONG_SECONDS = 0.0005, 0.002, 0.02


class WriteLock:
    """One for each thread."""

    def __init__(self) -> None:
        self._taken = self._next_turn = 0.0

    def take(self, connection: sqlite3.Connection) -> None:
        """Begins a transaction."""
        if (gap := self._next_turn - time.monotonic()) > 0:
            time.sleep(gap)
        deadline = time.monotonic() + BUSY_SECONDS
        connection.execute("PRAGMA busy_timeout = 0")
        try:
            while not _has_begun(connection, deadline):
                time.sleep(_LOOK_SECONDS)
        finally:
            connection.execute(f"PRAGMA busy_timeout = {BUSY_SECONDS * 1000}")
        self._taken = time.monotonic()

    def note_release(self) -> None:
        if (now := time.monotonic()) - self._taken > _LONG_SECONDS:
            self._next_turn = now + _GAP_SECONDS


def _has_begun(connection: sqlite3.Connection, deadline: float) -> bool:
    try:
        connection.execute("BEGIN IMMEDIATE")
    except sqlite3.OperationalError as error:
        is_busy = getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY
        if is_busy and time.monotonic() < deadline:
            return False
        raise
    return True
