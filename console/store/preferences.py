"""Small things to remember between runs: layout, the last profile."""

import json
from collections.abc import Mapping
from typing import TypeVar

from console.store.database import Database

T = TypeVar("T", str, int, bool)


class Preferences:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, key: str, default: T) -> T:
        row = self._database.row("SELECT value FROM preferences WHERE key = ?", key)
        value = json.loads(row["value"]) if row else None
        return value if isinstance(value, type(default)) else default

    def set(self, key: str, value: str | int | bool) -> None:
        self._database.write("REPLACE INTO preferences VALUES (?, ?)", key, json.dumps(value))

    def set_all(self, values: Mapping[str, str]) -> None:
        for key, value in values.items():
            self.set(key, value)
