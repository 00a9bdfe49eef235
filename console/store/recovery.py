"""Keeping a store safe from its own migration, and from being written to once it is damaged."""

import contextlib
import sqlite3
import time
from collections.abc import Callable
from pathlib import Path

from console.paths import private_file
from console.store.file_locks import read_only_uri

_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_PAGES_AT_ONCE = 4096
_ALWAYS_CHECKED_BYTES = 8 * 1024 * 1024  # a larger store would delay the start


def tells_of_damage(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE


def suspect(path: Path) -> None:
    """Have the next start check the whole file, however large."""
    with contextlib.suppress(OSError):
        private_file(_marker(path))


def is_damaged(path: Path) -> bool:
    if not path.exists():
        return False
    thorough = _marker(path).exists() or path.stat().st_size <= _ALWAYS_CHECKED_BYTES
    question = "PRAGMA quick_check(1)" if thorough else "SELECT 'ok', count(*) FROM sqlite_schema"
    # Read-only, so that closing it does not write the log into a damaged file.
    with contextlib.closing(sqlite3.connect(read_only_uri(path.absolute()), uri=True)) as probe:
        try:
            damaged = bool(probe.execute(question).fetchone()[0] != "ok")
        except sqlite3.DatabaseError as error:
            damaged = tells_of_damage(error)
    _marker(path).unlink(missing_ok=True)
    return damaged


def set_aside(path: Path) -> Path:
    aside = _unused_name(path, "damaged")
    for ending in ("-wal", "-shm", ""):
        with contextlib.suppress(FileNotFoundError):
            Path(f"{path}{ending}").rename(f"{aside}{ending}")
    return aside


def back_up(path: Path, version: int, tell: Callable[[float], None]) -> None:
    """Under another name until it is whole. An earlier try's draft is replaced."""
    draft = path.with_suffix(".backing-up")
    draft.unlink(missing_ok=True)
    try:
        with (
            contextlib.closing(sqlite3.connect(path)) as source,
            contextlib.closing(sqlite3.connect(private_file(draft))) as target,
        ):
            target.execute("PRAGMA journal_mode = OFF")
            source.backup(
                target, pages=_PAGES_AT_ONCE, progress=lambda _, left, total: tell(1 - left / total)
            )
        draft.rename(_unused_name(path, f"format-{version}"))
    finally:
        draft.unlink(missing_ok=True)


def _marker(path: Path) -> Path:
    return path.with_suffix(".suspect")


def _unused_name(path: Path, why: str) -> Path:
    stem = f"{path.stem}.{why}-{time.strftime('%Y%m%d-%H%M%S')}"
    while (candidate := path.with_name(stem + path.suffix)).exists():
        stem += "+"
    return candidate
