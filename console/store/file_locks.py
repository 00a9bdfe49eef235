"""Locks on files, which the system frees however a process ends.

SQLite does the locking, because it does so on every system.
"""

import contextlib
import sqlite3
from pathlib import Path, PurePath

from console.paths import private_file


def take(path: Path, patience: float = 5) -> sqlite3.Connection:
    """Held until it is closed. Raises sqlite3.OperationalError if another holds it."""
    lock = sqlite3.connect(
        private_file(path), timeout=patience, isolation_level=None, check_same_thread=False
    )
    try:
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error:
        lock.close()
        raise
    return lock


def read_only_uri(path: PurePath) -> str:
    """SQLite refuses a URI that names a host, so the server of a UNC path goes into the path."""
    location = path.as_uri().removeprefix("file://")
    return f"file://{'' if location.startswith('/') else '//'}{location}?mode=ro"


def is_held(path: Path) -> bool:
    if not path.exists():
        return False
    try:
        # A shared lock, so that two who ask at once do not take each other for the owner.
        probe = sqlite3.connect(read_only_uri(path.absolute()), uri=True, timeout=0)
        with contextlib.closing(probe):
            probe.execute("PRAGMA schema_version")
    except sqlite3.OperationalError:
        return path.exists()
    return False
