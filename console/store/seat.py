"""One window for each store and screen: a later start leaves a note for it, and ends.

Notes are files in the store's private folder, so no other user can send one.
"""

import contextlib
import hashlib
import json
import os
import sqlite3
import time
import uuid
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from console.errors import ConsoleError
from console.i18n import tr
from console.paths import private_folder
from console.records import dataclass
from console.store import file_locks

_RETRY_SECONDS = 0.05


@dataclass(frozen=True)
class Wish:
    """What a start asked for."""

    profile: str | None = None
    practice: bool = False
    activation_token: str = ""  # Wayland raises a window only with the launcher's token


class Seat:
    def __init__(self, home: Path) -> None:
        screen = repr([os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY")])
        self._home = home
        self.folder = home / "windows" / hashlib.sha256(screen.encode()).hexdigest()[:12]
        self._lock: sqlite3.Connection | None = None

    def claim(self, wish: Wish, patience: float = 10) -> bool:
        """Whether this process is to open the window. If not, the open one has taken the wish."""
        try:
            for folder in (self._home, self.folder.parent, self.folder):
                private_folder(folder)
            return self._try_lock(0) or self._wait_for_holder(wish, patience)
        except (OSError, sqlite3.Error):
            return True  # opening the store says what is wrong with the folder

    def wishes(self) -> Iterator[Wish]:
        """Taking a note away is the answer that its writer waits for."""
        for note in self.folder.glob("*.json"):
            with contextlib.suppress(OSError, ValueError, TypeError):
                text = note.read_text("utf-8")
                note.unlink()
                yield Wish(**json.loads(text))

    def close(self) -> None:
        if self._lock:
            self._lock.close()

    def _wait_for_holder(self, wish: Wish, patience: float) -> bool:
        draft = self.folder / uuid.uuid4().hex
        draft.write_text(json.dumps(asdict(wish)), "utf-8")
        note, deadline = draft.rename(draft.with_suffix(".json")), time.monotonic() + patience
        try:
            while note.exists():
                if self._try_lock(_RETRY_SECONDS):  # it was just quitting
                    return True
                if time.monotonic() > deadline:
                    raise ConsoleError(
                        tr("EPP Console is open already, but does not answer."),
                        tr("Wait for it, or end it and start again."),
                    )
        finally:
            note.unlink(missing_ok=True)
        return False

    def _try_lock(self, patience: float) -> bool:
        try:
            self._lock = file_locks.take(self.folder / "lock", patience)
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
        return self._lock is not None
