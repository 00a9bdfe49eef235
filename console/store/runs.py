"""Telling whether the process that began a journal entry still runs, by a lock that it holds."""

import contextlib
import time
import uuid
from pathlib import Path

from console.paths import private_folder
from console.store import file_locks

_YOUNG_SECONDS = 60


class Run:
    def __init__(self, folder: Path) -> None:
        self.id = uuid.uuid4().hex
        self._folder = private_folder(folder)
        self._lock = file_locks.take(self._folder / self.id)
        self._sweep()

    def is_alive(self, run_id: str) -> bool:
        return file_locks.is_held(self._folder / run_id)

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
