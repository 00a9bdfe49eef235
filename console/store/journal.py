"""Every exchange with a registry, masked, and what came of it."""

import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from datetime import datetime, timedelta
from enum import StrEnum
from typing import Any

from console.epp.intent import Intent
from console.epp.namespaces import Kind
from console.epp.response import Response
from console.records import dataclass
from console.store import bookkeeping, history_rows, shared_frames
from console.store.database import Database, to_moment
from console.store.listing import Listing
from console.store.shared_frames import Query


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
    "all": "TRUE",
    "changes": "changes",
    "problems": "outcome IN ('refused', 'no answer', 'unknown', 'not applied')",
    "pending": f"{_OPEN} AND outcome = 'pending'",
    "unknown": f"{_OPEN} AND outcome = 'unknown'",
}
_SORTS = {key: key for key in ("id", "verb", "target", "code", "outcome", "seconds")}
_TEXTS = {column: shared_frames.whole(column) for column in ("note", "request", "reply")}
_SEARCHED = ("kind || ':' || verb", "verb", "target", *_TEXTS.values())
_COLUMNS = (
    "id, run, sent, clock_skew, verb, kind, target, client_trid, outcome, code, server_trid, "
    "seconds, charge, ended, inferred, job, who, "
) + ", ".join(f"{text} AS {column}" for column, text in _TEXTS.items())
_ACCOUNT = " || ' ' || ".join(
    f"(SELECT lower(value) FROM entries({{0}}.settings) WHERE key = '{key}')"
    for key in ("host", "port", "client_id")
)
# By time, since a desk that joins a team brings its old entries under new ids.
_NEWEST_FIRST = "ORDER BY sent DESC, id DESC"
_FOLLOWED = "id, profile_id, sent, verb, kind, target, who, changes, outcome, charge, request"
_DAY = 86_400
_RESTORABLE_DAYS = 90
_DROPPED_AT_ONCE = 20_000
_PAGE = 1000
_LOOKED_BACK = 5000  # entries, where no index serves


class Journal:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id
        self._books = f"charges {profile_id}"

    def begin(
        self,
        run: str,
        job: int | None,
        intent: Intent,
        client_trid: str | None,
        frame: str,
        clock_skew: timedelta,
    ) -> int:
        database = self._database
        with database.transaction(durable=intent.changes):
            (row,) = database.returning(
                "INSERT INTO journal (profile_id, run, sent, clock_skew, verb, kind, target, "
                "changes, client_trid, outcome, request, job, who) "
                "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING *",
                *(self._profile_id, run, time.time(), clock_skew.total_seconds()),
                *(intent.verb, intent.kind, intent.target, intent.changes),
                *(client_trid, Outcome.SENT, frame, job, database.who if intent.changes else ""),
            )
            if intent.changes:
                history_rows.begin_for(database, row["id"])
            if intent.billable:
                with database.transaction(lock=self._books):
                    bookkeeping.note_command(database, row)
        return int(row["id"])

    def add_queries(self, queries: Sequence[Query]) -> None:
        """A query needs no entry before it leaves."""
        if queries:
            with self._database.transaction():
                for page in self._database.in_pages(queries):
                    shared_frames.add(self._database, self._profile_id, page)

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
        with self._database.transaction():
            for row in self._database.returning(
                "UPDATE journal SET outcome = ?, reply = ?, note = ?, code = ?, server_trid = ?, "
                f"seconds = ?, charge = ?, ended = ? WHERE id = ? RETURNING {_FOLLOWED}",
                *(outcome, frame, note, code, server_trid, seconds, charge, time.time(), entry_id),
            ):
                self._follow(row, priced)

    def settle(self, entry: Entry, outcome: Outcome, note: str, *, inferred: bool = False) -> None:
        """Say how it ended, unless another process has moved it on since `entry` was read."""
        with self._database.transaction():
            for row in self._database.returning(
                "UPDATE journal SET outcome = ?, note = ?, inferred = ?, ended = ? "
                f"WHERE id = ? AND outcome = ? RETURNING {_FOLLOWED}",
                *(outcome, note, inferred, time.time(), entry.id, entry.outcome),
            ):
                self._follow(row)

    def _follow(self, row: Any, priced: Response | None = None) -> None:
        """History and the books take an outcome in the transaction that writes it."""
        if row["changes"] or priced:
            with self._database.transaction(lock=self._books):
                history_rows.follow_outcome(
                    self._database, row["id"], row["outcome"], row["charge"]
                )
                bookkeeping.follow_outcome(self._database, row["id"], row["outcome"])
                if priced:
                    bookkeeping.note_reply(self._database, row, priced)

    def alone(self, target: str) -> AbstractContextManager[None]:
        """No other process begins a change of it between what is read and what is begun in here."""
        return self._database.transaction(durable=True, lock=f"change {target}")

    def forget_older_than(self, days: int) -> None:
        """What is still open stays, however old."""
        self._drop(days, f"NOT {_OPEN}")

    def drop_queries(self, days: int) -> int:
        """Not those that an open doubt, or the report on a restore, may yet be judged by."""
        needed = (
            "SELECT iif(verb = 'poll-ack', '', target) FROM journal WHERE changes AND "
            f"profile_id = ?1 AND ({_OPEN} OR (verb = 'delete' OR inferred) AND "
            f"sent > {time.time() - _RESTORABLE_DAYS * _DAY})"
        )
        return self._drop(days, f"NOT changes AND NOT {_OPEN} AND target NOT IN ({needed})")

    def _drop(self, days: int, condition: str) -> int:
        """In parts, between which others get their turn to write."""
        count = last = 0
        while ids := self._database.returning(
            "DELETE FROM journal WHERE id IN (SELECT id FROM journal WHERE profile_id = ?1 AND "
            f"id > ?2 AND sent < ?3 AND {condition} ORDER BY id LIMIT ?4) RETURNING id",
            *(self._profile_id, last, time.time() - days * _DAY, _DROPPED_AT_ONCE),
        ):
            count, last = count + len(ids), max(row[0] for row in ids)
        if count:
            shared_frames.drop_unused(self._database, self._profile_id)
        return count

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
        condition = f"changes AND target = ? AND kind = ? {_NEWEST_FIRST} LIMIT ?"
        return self._select(condition, name, kind, limit, index="journal_history")

    def changes_to(self, target: str) -> list[Entry]:
        """Newest first, through any profile for the same account."""
        rows = self._database.rows(
            f"SELECT {_COLUMNS} FROM journal INDEXED BY journal_history WHERE changes AND "
            "target = ?1 AND profile_id IN (SELECT twin.id FROM profiles twin, profiles we WHERE "
            f"we.id = ?2 AND {_ACCOUNT.format('twin')} = {_ACCOUNT.format('we')}) {_NEWEST_FIRST}",
            *(target, self._profile_id),
        )
        return list(map(_from_row, rows))

    def inferred_since(self, moment: datetime) -> list[Entry]:
        condition = "inferred AND sent > ? ORDER BY id"
        return self._select(condition, moment.timestamp(), index="journal_inferred")

    def changed_and_not_read(self) -> list[tuple[Kind, str]]:
        """The objects whose latest change no answered info followed, among the newest entries."""
        rows = self._database.rows(
            "SELECT kind, target FROM journal NOT INDEXED WHERE id > ? AND profile_id = ? AND "
            "kind IS NOT NULL AND iif(changes, outcome IN ('applied', 'pending'), verb = 'info' "
            "AND code IS NOT NULL) GROUP BY kind, target "
            "HAVING max(iif(changes, sent, 0)) > max(iif(changes, 0, sent))",
            *(self.latest_id() - _LOOKED_BACK, self._profile_id),
        )
        return [(Kind(row["kind"]), row["target"]) for row in rows]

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
            tests = [f"({column}) LIKE ? ESCAPE '!'" for column in _SEARCHED for _ in patterns]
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
        query = f"SELECT {_COLUMNS} FROM {table} WHERE profile_id = ? AND {condition}"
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
