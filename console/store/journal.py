"""Every exchange with a registry, masked, and what came of it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from typing import Any

from console.epp.intent import Intent
from console.epp.namespaces import Kind
from console.epp.response import Response
from console.store import bookkeeping
from console.store.database import Database, to_moment
from console.store.listing import Listing
from console.store.preferences import Preferences


class Outcome(StrEnum):
    SENT = "sent"  # in flight, unless its run has ended
    ANSWERED = "answered"  # a query
    NO_ANSWER = "no answer"  # a query
    REFUSED = "refused"
    PENDING = "pending"  # accepted with 1001
    UNKNOWN = "unknown"
    APPLIED = "applied"
    NOT_APPLIED = "not applied"


@dataclass(frozen=True)
class Entry:
    id: int
    run: str
    sent: datetime
    clock_skew: timedelta  # the registry's, when this was sent
    intent: Intent
    client_trid: str | None
    outcome: Outcome
    code: int | None
    server_trid: str | None
    seconds: float | None
    note: str
    request: str
    reply: str
    charge: str  # "12.00 USD"
    ended: datetime  # when it got its present outcome
    inferred: bool  # from the registry's state: no answer, message or person has said so
    job: int | None
    who: str  # of a change

    @property
    def is_open(self) -> bool:
        return self.outcome in (Outcome.SENT, Outcome.UNKNOWN, Outcome.PENDING)

    @property
    def took_effect(self) -> bool:
        return self.outcome in (Outcome.APPLIED, Outcome.PENDING)

    @property
    def may_land_late(self) -> bool:
        return self.inferred and self.outcome is Outcome.NOT_APPLIED


_OPEN = "outcome IN ('sent', 'unknown', 'pending')"
_VIEWS = {
    "all": "1",
    "changes": "changes",
    "problems": "outcome IN ('refused', 'no answer', 'unknown', 'not applied')",
    "pending": f"{_OPEN} AND outcome = 'pending'",
    "unknown": f"{_OPEN} AND outcome = 'unknown'",
}
_SORTS = {key: key for key in ("id", "verb", "target", "code", "outcome", "seconds")}
_SEARCHED = ("kind || ':' || verb", "verb", "target", "note", "request", "reply")
_SAME_ACCOUNT = " AND ".join(
    f"lower(json_extract(twin.settings, '$.{key}')) = lower(json_extract(we.settings, '$.{key}'))"
    for key in ("host", "port", "client_id")
)
_BY_ID = "SELECT * FROM journal WHERE id = ?"
_PAGE = 1000
_LOOKED_BACK = 5000  # entries, where no index serves


class Journal:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def begin(
        self,
        run: str,
        job: int | None,
        intent: Intent,
        client_trid: str | None,
        frame: str,
        clock_skew: timedelta,
    ) -> int:
        with self._database.transaction(durable=intent.changes) as connection:
            entry_id = self._database.write(
                "INSERT INTO journal (profile_id, run, sent, clock_skew, verb, kind, target, "
                "changes, client_trid, outcome, request, job, who) "
                "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                *(self._profile_id, run, time.time(), clock_skew.total_seconds()),
                *(intent.verb, intent.kind, intent.target, intent.changes),
                *(client_trid, Outcome.SENT, frame, job),
                Preferences(self._database).who() if intent.changes else "",
            )
            if intent.billable:
                bookkeeping.note_command(connection, self._database.row(_BY_ID, entry_id))
        return entry_id

    def finish(
        self,
        entry_id: int,
        outcome: Outcome,
        frame: str,
        note: str,
        code: int | None = None,
        server_trid: str | None = None,
        seconds: float | None = None,
        charge: str = "",
        priced: Response | None = None,
    ) -> None:
        """`priced` is the reply, if it tells of a charge or of prices."""
        with self._database.transaction() as connection:
            self._database.write(
                "UPDATE journal SET outcome = ?, reply = ?, note = ?, code = ?, server_trid = ?, "
                "seconds = ?, charge = ?, ended = ? WHERE id = ?",
                *(outcome, frame, note, code, server_trid, seconds, charge, time.time(), entry_id),
            )
            if priced and (row := self._database.row(_BY_ID, entry_id)):
                bookkeeping.note_reply(connection, row, priced)

    def settle(self, entry: Entry, outcome: Outcome, note: str, *, inferred: bool = False) -> None:
        """Say how it ended, unless another process has moved it on since `entry` was read."""
        self._database.write(
            "UPDATE journal SET outcome = ?, note = ?, inferred = ?, ended = ? "
            "WHERE id = ? AND outcome = ?",
            *(outcome, note, inferred, time.time(), entry.id, entry.outcome),
        )

    @contextmanager
    def alone(self) -> Iterator[None]:
        """No other process writes between what is read and what is begun in here."""
        with self._database.transaction(durable=True):
            yield

    def forget_older_than(self, days: int) -> None:
        """What is still open stays, however old."""
        self._database.write(
            f"DELETE FROM journal WHERE profile_id = ? AND sent < ? AND NOT {_OPEN}",
            *(self._profile_id, time.time() - days * 86_400),
        )

    def get(self, entry_id: int) -> Entry | None:
        return next(iter(self._select("id = ?", entry_id)), None)

    def open_entries(self) -> list[Entry]:
        return self._select(f"{_OPEN} ORDER BY id", index="journal_open")

    def latest_id(self) -> int:
        return int(self._database.row("SELECT coalesce(max(id), 0) FROM journal")[0])

    def has_sent(self, verb: str) -> bool:
        """For changes that name no object."""
        return bool(
            self._select(
                "changes AND target = '' AND verb = ? LIMIT 1", verb, index="journal_history"
            )
        )

    def history(self, kind: Kind, name: str, limit: int) -> list[Entry]:
        condition = "changes AND target = ? AND kind = ? ORDER BY id DESC LIMIT ?"
        return self._select(condition, name, kind, limit, index="journal_history")

    def changes_to(self, target: str) -> list[Entry]:
        """Newest first, through any profile for the same account."""
        rows = self._database.rows(
            "SELECT * FROM journal INDEXED BY journal_history WHERE changes AND target = ?1 AND "
            "profile_id IN (SELECT twin.id FROM profiles twin, profiles we WHERE we.id = ?2 AND "
            f"{_SAME_ACCOUNT}) ORDER BY id DESC",
            *(target, self._profile_id),
        )
        return list(map(_from_row, rows))

    def inferred_since(self, moment: datetime) -> list[Entry]:
        condition = "inferred AND sent > ? ORDER BY id"
        return self._select(condition, moment.timestamp(), index="journal_inferred")

    def changed_and_not_read(self) -> list[tuple[Kind, str]]:
        """The objects whose latest change no answered info followed, among the newest entries."""
        rows = self._database.rows(
            "SELECT kind, target, changes, max(id) FROM journal NOT INDEXED WHERE id > ? AND "
            "profile_id = ? AND kind NOT NULL AND iif(changes, outcome IN ('applied', 'pending'), "
            "verb = 'info' AND code NOT NULL) GROUP BY kind, target",
            *(self.latest_id() - _LOOKED_BACK, self._profile_id),
        )
        return [(Kind(row["kind"]), row["target"]) for row in rows if row["changes"]]

    def reading_before(self, change: Entry) -> Entry | None:
        """The info from which a change started; for an ack, the look at the queue."""
        condition = "verb = 'info' AND code = 1000 AND target = ?"
        values: tuple[str, ...] = (change.intent.target,)
        if change.intent.verb == "poll-ack":
            condition, values = "verb = 'poll-req' AND code < 2000", ()
        span = (change.id - _LOOKED_BACK, change.id)
        found = self._select(
            f"id BETWEEN ? AND ? AND {condition} ORDER BY id DESC LIMIT 1", *span, *values
        )
        return next(iter(found), None)

    def rows(self, listing: Listing) -> list[Entry]:
        conditions = [_VIEWS[listing.view]]
        # LIKE folds ASCII only, so other letters are tried as typed, lower, upper and capitalised.
        text = listing.text.strip()
        spellings = [text] if text.isascii() else {text, text.lower(), text.upper(), text.title()}
        patterns = [f"%{_escape(spelling)}%" for spelling in spellings if spelling]
        if patterns:
            tests = [f"{column} LIKE ? ESCAPE '!'" for column in _SEARCHED for _ in patterns]
            conditions.append(f"({' OR '.join(tests)})")
        order = listing.order(_SORTS, "id DESC")
        return self._select(f"{' AND '.join(conditions)} {order}", *patterns * len(_SEARCHED))

    def oldest_first(self) -> Iterator[Entry]:
        last = 0
        while page := self._select("id > ? ORDER BY id LIMIT ?", last, _PAGE):
            yield from page
            last = page[-1].id

    def _select(self, condition: str, *values: object, index: str = "") -> list[Entry]:
        table = f"journal INDEXED BY {index}" if index else "journal"
        query = f"SELECT * FROM {table} WHERE profile_id = ? AND {condition}"
        return list(map(_from_row, self._database.rows(query, self._profile_id, *values)))


def _escape(text: str) -> str:
    return text.replace("!", "!!").replace("%", "!%").replace("_", "!_")


def _from_row(row: Any) -> Entry:
    return Entry(
        row["id"],
        row["run"],
        to_moment(row["sent"]),
        timedelta(seconds=row["clock_skew"]),
        Intent(row["verb"], Kind(row["kind"]) if row["kind"] else None, row["target"]),
        row["client_trid"],
        Outcome(row["outcome"]),
        row["code"],
        row["server_trid"],
        row["seconds"],
        row["note"],
        row["request"],
        row["reply"],
        row["charge"],
        to_moment(row["ended"] or row["sent"]),
        bool(row["inferred"]),
        row["job"],
        row["who"],
    )
