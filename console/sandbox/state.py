"""The practice registry's database."""

import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from cryptography.fernet import Fernet

from console.paths import private_file
from console.records import dataclass
from console.sandbox.records import RECORD_TYPES, Record

R = TypeVar("R", bound=Record)

_FORMAT = 1
_TABLES = {
    "settings": "key TEXT PRIMARY KEY, value TEXT",
    "accounts": "client_id TEXT PRIMARY KEY, password TEXT",
    "objects": "kind TEXT, name TEXT, sponsor TEXT, due REAL, record TEXT, UNIQUE (kind, name)",
    "links": "source TEXT, source_kind TEXT, relation TEXT, kind TEXT, name TEXT",
    "messages": "id INTEGER PRIMARY KEY AUTOINCREMENT, client_id TEXT, queued REAL, content TEXT",
    "reviews": "id INTEGER PRIMARY KEY AUTOINCREMENT, review TEXT",
}
_INDEXES = {
    "objects_due": "objects (due)",
    "links_from": "links (source, source_kind)",
    "links_to": "links (kind, name, relation)",
    "messages_for": "messages (client_id, id)",
}


@dataclass(frozen=True)
class QueuedMessage:
    id: int
    queued: float
    text: str
    data: str | None
    extensions: list[str]


@dataclass(frozen=True)
class Review:
    kind: str
    name: str
    verb: str
    client_id: str
    client_trid: str | None
    server_trid: str
    frame: str
    services: list[str]


class State:
    def __init__(self, path: Path) -> None:
        self._db = sqlite3.connect(private_file(path), timeout=15, isolation_level=None)
        self._db.execute("PRAGMA journal_mode = WAL")
        self._db.execute("PRAGMA synchronous = NORMAL")
        with self.transaction():
            for table, columns in _TABLES.items():
                self._db.execute(f"CREATE TABLE IF NOT EXISTS {table} ({columns})")
            for index, columns in _INDEXES.items():
                self._db.execute(f"CREATE INDEX IF NOT EXISTS {index} ON {columns}")
            self._db.execute(f"PRAGMA user_version = {_FORMAT}")
            if not self.setting("seal"):
                self.set_setting("seal", Fernet.generate_key().decode())
        # People type real passwords into practice forms. The key lies beside the data, so this
        # stops no attacker; it keeps them out of search indexes and backups' plain text.
        self._seal = Fernet(self.setting("seal"))

    def close(self) -> None:
        self._db.close()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self._db.execute("BEGIN IMMEDIATE")
        with self._db:
            yield

    @contextmanager
    def attempt(self, *, keep: bool = True) -> Iterator[None]:
        """Inside a transaction: undone if it raises, or if it is only a trial."""
        self._db.execute("SAVEPOINT attempt")
        try:
            yield
        except BaseException:
            keep = False
            raise
        finally:
            if not keep:
                self._db.execute("ROLLBACK TO attempt")
            self._db.execute("RELEASE attempt")

    def erase(self) -> None:
        for table in ("objects", "links", "messages", "reviews"):
            self._db.execute(f"DELETE FROM {table}")
        self._db.execute("DELETE FROM settings WHERE key NOT IN ('seal', 'serial')")

    def setting(self, key: str) -> Any:
        row = self._db.execute("SELECT value FROM settings WHERE key = ?", (key,)).fetchone()
        return json.loads(row[0]) if row else None

    def set_setting(self, key: str, value: object) -> None:
        self._db.execute("REPLACE INTO settings VALUES (?, ?)", (key, json.dumps(value)))

    def now(self) -> float:
        return float(int(time.time() + (self.setting("clock_ahead") or 0)))

    def new_roid(self, kind: str) -> str:
        serial = (self.setting("serial") or 1000) + 1
        self.set_setting("serial", serial)
        return f"{kind[0].upper()}{serial}-PRACTICE"

    def accounts(self) -> dict[str, str]:
        rows = self._db.execute("SELECT client_id, password FROM accounts ORDER BY client_id DESC")
        return {client_id: self._unsealed(password) for client_id, password in rows}

    def set_password(self, client_id: str, password: str) -> None:
        self._db.execute("REPLACE INTO accounts VALUES (?, ?)", (client_id, self._sealed(password)))

    def get(self, record_type: type[R], name: str) -> R | None:
        row = self._db.execute(
            "SELECT record FROM objects WHERE kind = ? AND name = ?", (record_type.kind, name)
        ).fetchone()
        return self._record(record_type, row[0]) if row else None

    def exists(self, kind: str, name: str) -> bool:
        query = "SELECT 1 FROM objects WHERE kind = ? AND name = ?"
        return self._db.execute(query, (kind, name)).fetchone() is not None

    def names(self, kind: str, sponsor: str) -> list[str]:
        query = "SELECT name FROM objects WHERE kind = ? AND sponsor = ? ORDER BY name"
        return [name for (name,) in self._db.execute(query, (kind, sponsor))]

    def put(self, record: Record) -> None:
        self.remove(record)
        stored = vars(record) | {"code": record.code and self._sealed(record.code)}
        due = min(record.deadlines(), default=None)
        self._db.execute(
            "INSERT INTO objects VALUES (?, ?, ?, ?, ?)",
            (record.kind, record.name, record.sponsor, due, json.dumps(stored)),
        )
        self._db.executemany(
            "INSERT INTO links VALUES (?, ?, ?, ?, ?)",
            [(record.name, record.kind, *link) for link in record.links()],
        )

    def remove(self, record: Record) -> None:
        key = (record.name, record.kind)
        self._db.execute("DELETE FROM objects WHERE name = ? AND kind = ?", key)
        self._db.execute("DELETE FROM links WHERE source = ? AND source_kind = ?", key)

    def pointing_at(self, record: Record, relation: str, limit: int = -1) -> list[str]:
        """The domains that "uses" a host or contact, or the hosts "under" a domain."""
        rows = self._db.execute(
            "SELECT source FROM links WHERE kind = ? AND name = ? AND relation = ? LIMIT ?",
            (record.kind, record.name, relation, limit),
        )
        return sorted(source for (source,) in rows)

    def next_due(self, now: float) -> Record | None:
        query = "SELECT kind, record FROM objects WHERE due <= ? ORDER BY due LIMIT 1"
        row = self._db.execute(query, (now,)).fetchone()
        return self._record(RECORD_TYPES[row[0]], row[1]) if row else None

    def queue_message(
        self, client_id: str, queued: float, text: str, data: str | None, extensions: list[str]
    ) -> None:
        self._db.execute(
            "INSERT INTO messages (client_id, queued, content) VALUES (?, ?, ?)",
            (client_id, queued, json.dumps([text, data, extensions])),
        )

    def first_message(self, client_id: str) -> QueuedMessage | None:
        query = "SELECT id, queued, content FROM messages WHERE client_id = ? ORDER BY id LIMIT 1"
        row = self._db.execute(query, (client_id,)).fetchone()
        return QueuedMessage(row[0], row[1], *json.loads(row[2])) if row else None

    def count_messages(self, client_id: str) -> int:
        query = "SELECT count(*) FROM messages WHERE client_id = ?"
        return int(self._db.execute(query, (client_id,)).fetchone()[0])

    def drop_message(self, client_id: str, message_id: str) -> bool:
        query = "DELETE FROM messages WHERE client_id = ? AND id = ?"
        return self._db.execute(query, (client_id, message_id)).rowcount > 0

    def add_review(self, review: Review) -> None:
        sealed = self._sealed(json.dumps(vars(review)))
        self._db.execute("INSERT INTO reviews (review) VALUES (?)", (sealed,))

    def reviews(self) -> dict[int, Review]:
        rows = self._db.execute("SELECT id, review FROM reviews ORDER BY id")
        return {key: Review(**json.loads(self._unsealed(sealed))) for key, sealed in rows}

    def drop_review(self, review_id: int) -> None:
        self._db.execute("DELETE FROM reviews WHERE id = ?", (review_id,))

    def _record(self, record_type: type[R], text: str) -> R:
        record = record_type(**json.loads(text))
        record.code = record.code and self._unsealed(record.code)
        return record

    def _sealed(self, secret: str) -> str:
        return self._seal.encrypt(secret.encode()).decode()

    def _unsealed(self, sealed: str) -> str:
        return self._seal.decrypt(sealed).decode()
