"""Small things to remember between runs: layout, the last profile."""

import functools
import getpass
import json
from collections.abc import Mapping
from typing import TypeVar

from console.store.database import Database, replacing_on

OWN_NAME = "own-name"
T = TypeVar("T", str, int, bool)


class Preferences:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, key: str, default: T) -> T:
        row = self._database.row("SELECT value FROM preferences WHERE key = ?", key)
        value = json.loads(row["value"]) if row else None
        return value if isinstance(value, type(default)) else default

    def set(self, key: str, value: str | int | bool) -> None:
        statement = f"INSERT INTO preferences VALUES (?, ?) {replacing_on('key', 'value')}"
        self._database.write(statement, key, json.dumps(value))

    def set_all(self, values: Mapping[str, str]) -> None:
        for key, value in values.items():
            self.set(key, value)


@functools.cache
def system_user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):  # a user that the system has no name for
        return ""
