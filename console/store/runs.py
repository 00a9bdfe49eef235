"""Telling whether the process that began a journal entry still runs.

Each run holds a lock on a file of its own, which the system frees however the process ends.
SQLite does the locking, because it does so on every system.
"""

import contextlib
import sqlite3
import time
import uuid
from pathlib import Path

from console.paths import private_file, private_folder

_YOUNG_SECONDS = 60


class Run:
    def __init__(self, folder: Path) -> None:
        self.id = uuid.uuid4().hex
        self._folder = private_folder(folder)
        self._lock = _take(private_file(self._folder / self.id))
        self._sweep()

    def is_alive(self, run_id: str) -> bool:
        path = self._folder / run_id
        if not path.exists():
            return False
        try:
            # A shared lock, so that two who ask at once do not take each other for the owner.
            probe = sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True, timeout=0)
            with contextlib.closing(probe):
                probe.execute("PRAGMA schema_version")
        except sqlite3.OperationalError:
            return path.exists()
        return False

    def end(self) -> None:
        self._lock.close()
        (self._folder / self.id).unlink(missing_ok=True)

    def _sweep(self) -> None:
        for path in self._folder.iterdir():
            with contextlib.suppress(OSError):
                # A young file may belong to a run that has yet to lock it.
                old = time.time() - path.stat().st_mtime > _YOUNG_SECONDS
                if old and not self.is_alive(path.name):
                    path.unlink()


def _take(path: Path) -> sqlite3.Connection:
    lock = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
    lock.execute("PRAGMA journal_mode = OFF")
    lock.execute("BEGIN EXCLUSIVE")
    return lock
