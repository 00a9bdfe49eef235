"""What happened to each object, here or elsewhere. It outlives the journal."""

import time
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import Any, Literal

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.snapshots import Change
from console.records import dataclass
from console.store.database import Database, at_most, to_moment
from console.store.history_rows import add_changes, read_changes
from console.store.journal import Outcome
from console.store.listing import searchable

CodeVerb = Literal["show-code", "copy-code"]
Frames = tuple[str, str]  # the readings before and after; "" where there is none
_VIEWS = {
    "all": ("TRUE", "history_by_time"),
    "console": ("ours = TRUE", "history_by_source"),
    "elsewhere": ("ours = FALSE", "history_by_source"),
    "codes": ("verb IN ('show-code', 'copy-code')", "history_of_codes"),
}


@dataclass(frozen=True)
class Event:
    id: int
    at: datetime  # if it happened elsewhere, when the console noticed it
    kind: Kind
    name: str
    verb: str
    is_ours: bool
    who: str
    job: int | None
    entry: int | None  # in the journal, which may have forgotten it
    outcome: Outcome
    charge: str
    message: int | None  # in the inbox, that told of it
    note: str
    changes: tuple[Change, ...]

    @property
    def took_effect(self) -> bool:
        return self.outcome in (Outcome.APPLIED, Outcome.PENDING) or bool(self.changes)


@dataclass(frozen=True)
class Wanted:
    """Which events to list."""

    view: str = "all"
    text: str = ""
    kind: Kind | None = None
    name: str = ""  # of one object of `kind`
    since: float = 0


class History:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def get(self, event_id: int) -> Event | None:
        return next(iter(self._select("NOT INDEXED", "id = ?", event_id)), None)

    def of(self, kind: Kind, name: str, limit: int) -> list[Event]:
        return self.newest(Wanted(kind=kind, name=name), limit)

    def newest(self, wanted: Wanted, limit: int) -> list[Event]:
        query, values = self._query(wanted, "at DESC, id DESC LIMIT :limit")
        return list(
            map(_from_row, self._database.named_rows(query, values | {"limit": at_most(limit)}))
        )

    def oldest_first(self, wanted: Wanted) -> Iterator[Event]:
        return map(_from_row, self._database.stream(*self._query(wanted, "at, id")))

    def in_job(self, job: int, names: Iterable[str]) -> list[Event]:
        """What it did to these domains, oldest first."""
        condition = (
            "job = ? AND name IN (SELECT value FROM texts(?)) AND kind = 'domain' AND ours "
            "AND changes <> '[]' ORDER BY id"
        )
        return self._select("INDEXED BY history_by_job", condition, job, list(names))

    def domains_changed_by(self, job: int, limit: int = -1) -> list[str]:
        rows = self._database.rows(
            "SELECT DISTINCT name FROM history INDEXED BY history_by_job WHERE job = ? AND "
            "kind = 'domain' AND ours AND changes <> '[]' ORDER BY name LIMIT ?",
            *(job, at_most(limit)),
        )
        return [row[0] for row in rows]

    def awaiting_reading(self, kind: Kind, name: str) -> list[Event]:
        condition = "kind = ? AND name = ? AND awaits_reading"
        return self._select("INDEXED BY history_awaiting", condition, kind, name)

    def frames(self, event: Event) -> Frames:
        query = "SELECT earlier, later FROM history_readings WHERE id = ?"
        row = self._database.row(query, event.id)
        return (row[0], row[1]) if row else ("", "")

    def account_for(
        self, event: Event, changes: Sequence[Change], frames: Frames, *, awaits_more: bool
    ) -> None:
        with self._database.transaction():
            add_changes(self._database, event.id, changes, frames, awaits_reading=awaits_more)

    def add(
        self,
        kind: Kind,
        name: str,
        verb: str,
        changes: Sequence[Change],
        frames: Frames,
        *,
        at: float,
        note: str = "",
        cause: Event | None = None,
    ) -> int:
        """A change that no command for this object explains. `cause` is one of ours for another."""
        origin = (True, cause.who, cause.job) if cause else (False, "", None)
        with self._database.transaction():
            ((event_id,),) = self._database.returning(
                "INSERT INTO history (profile_id, at, kind, name, verb, note, ours, who, job) "
                "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
                *(self._profile_id, at, kind, name, verb, note, *origin),
            )
            add_changes(self._database, event_id, changes, frames)
        return int(event_id)

    def note_codes(
        self, kind: Kind, names: Iterable[str], verb: CodeVerb, job: int | None = None
    ) -> None:
        """That a user saw or copied their transfer codes."""
        at, who = time.time(), self._database.who
        rows = [
            (
                self._profile_id,
                at,
                kind,
                name,
                verb,
                who,
                job,
                searchable(name, to_unicode(name), who),
            )
            for name in names
        ]
        self._database.write_many(
            "INSERT INTO history (profile_id, at, kind, name, verb, ours, who, job, search) "
            "VALUES (?, ?, ?, ?, ?, TRUE, ?, ?, ?)",
            rows,
        )

    def explain(self, event_id: int, message: int, note: str) -> None:
        self._database.write(
            "UPDATE history SET message = ?, note = ? WHERE id = ?", message, note, event_id
        )

    def rename(self, event: Event, name: str) -> None:
        self._database.write("UPDATE history SET name = ? WHERE id = ?", name, event.id)

    def join(self, first: Event, later: Event) -> None:
        """Two commands of one order read as one change."""
        with self._database.transaction():
            add_changes(self._database, first.id, later.changes, self.frames(later))
            self._database.write("DELETE FROM history WHERE id = ?", later.id)

    def _query(self, wanted: Wanted, order: str) -> tuple[str, dict[str, object]]:
        view, index = _VIEWS[wanted.view]
        conditions = ["profile_id = :profile", "at >= :since", view]
        needle = wanted.text.strip().casefold()
        if needle:
            conditions.append("contains(search, :needle)")
            if wanted.view == "console":  # nearly all are, and this index holds the text
                index = "history_by_time"
        if wanted.kind:
            conditions.append("kind = :kind")
        if wanted.kind not in (None, Kind.DOMAIN):
            conditions.append("kind <> 'domain'")
            index = "history_by_kind"
        if wanted.name:
            conditions.append("name = :name")
            index = "history_by_object"
        where = " AND ".join(conditions)
        query = f"SELECT * FROM history INDEXED BY {index} WHERE {where} ORDER BY {order}"
        return query, vars(wanted) | {"profile": self._profile_id, "needle": needle}

    def _select(self, index: str, condition: str, *values: object) -> list[Event]:
        query = f"SELECT * FROM history {index} WHERE profile_id = ? AND {condition}"
        return list(map(_from_row, self._database.rows(query, self._profile_id, *values)))


def _from_row(row: Any) -> Event:
    is_ours = bool(row["ours"])  # not if it proved that our command was not what did it
    return Event(
        row["id"],
        to_moment(row["at"]),
        Kind(row["kind"]),
        row["name"],
        row["verb"],
        is_ours,
        row["who"] if is_ours else "",
        row["job"] if is_ours else None,
        row["entry"],
        Outcome(row["outcome"]) if is_ours else Outcome.APPLIED,
        row["charge"],
        row["message"],
        row["note"],
        read_changes(row["changes"]),
    )
