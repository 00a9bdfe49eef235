"""Telling whether the process that began a journal entry still runs, by a lock that it holds."""

import asyncio
import contextlib
import sqlite3
import time
import uuid
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator
from hashlib import sha256
from pathlib import Path

from console.errors import StoreError
from console.i18n import tr
from console.paths import private_folder
from console.store import file_locks

_YOUNG_SECONDS = 60
_RETRY_SECONDS = 0.02


class Run(ABC):
    id: str
    started: float

    @abstractmethod
    def is_alive(self, run_id: str) -> bool: ...

    @abstractmethod
    def turn(self, at: str) -> contextlib.AbstractAsyncContextManager[None]:
        """One at a time, of all the runs on this store and all the tasks in them."""

    @abstractmethod
    def end(self) -> None: ...

    def check_reachable(self) -> None:  # noqa: B027 (a lock on a file is never lost)
        """Raises if nothing could be journalled now."""

    def check_standing(self) -> None:  # noqa: B027
        """Raises if others may have taken this run for dead."""

    def check_awake(self) -> None:  # noqa: B027
        """Raises if that may have come about since `check_standing`."""

    def undisturbed(self) -> contextlib.AbstractContextManager[None]:
        """For work under a claim: once the run's lock was lost in here, its standing is too."""
        return contextlib.nullcontext()


class LocalRun(Run):
    def __init__(self, folder: Path) -> None:
        self.id = uuid.uuid4().hex
        self.started = time.time()
        self._folder = private_folder(folder)
        self._lock = file_locks.take(self._folder / self.id)
        self._sweep()

    def is_alive(self, run_id: str) -> bool:
        return file_locks.is_held(self._folder / run_id)

    def has_company(self) -> bool:
        return any(
            path.name != self.id and self.is_alive(path.name) for path in self._folder.iterdir()
        )

    @contextlib.asynccontextmanager
    async def turn(self, at: str) -> AsyncIterator[None]:
        path = private_folder(self._folder.parent / "turns") / sha256(at.encode()).hexdigest()[:16]
        while (lock := _take_if_free(path)) is None:
            await asyncio.sleep(_RETRY_SECONDS)
        with contextlib.closing(lock):
            yield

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


def _take_if_free(path: Path) -> sqlite3.Connection | None:
    try:
        return file_locks.take(path, 0)
    except (sqlite3.Error, OSError) as error:
        if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY:
            return None
        raise StoreError(
            tr("The lock {file} cannot be used: {why}.", file=path, why=error)
        ) from None
