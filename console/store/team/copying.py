"""Copying a desk's data into a team's store, or the team's to a desk. The team's side prevails."""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from console.i18n import tr
from console.store import bookkeeping
from console.store.database import Database
from console.store.jobs import JobState
from console.store.team.copying_objects import copy_objects
from console.store.team.pages import insert, pages
from console.store.team.renumbering import Renumbering

STAYED = tr("It stayed with the team.")
# The columns that hold an id of the table that is named.
_REFERENCES = {
    "journal": {"id": "journal", "job": "jobs"},
    "history": {"id": "history", "job": "jobs", "entry": "journal", "message": "messages"},
    "history_readings": {"id": "history"},
    "charges": {"entry": "journal"},
    "messages": {"id": "messages"},
    "jobs": {"id": "jobs"},
    "job_rows": {"job": "jobs"},
    "job_counts": {"job": "jobs"},
}
_LARGE = ("objects", "bodies", "journal", "history", "charges", "job_rows")
_SMALL = ("greetings", "renewal_prices")


class Copy:
    def __init__(
        self,
        source: Database,
        target: Database,
        profiles: Mapping[str, str],
        tell: Callable[[float], None],
    ) -> None:
        """`profiles` gives the target's id for each of the source's that is to be copied."""
        self.new_id = Renumbering(source, target)
        self.messages: dict[int, int] = {}  # two desks may have kept the same one
        self._source, self._target, self._profiles, self._tell = source, target, profiles, tell
        self._total = sum(source.row(f"SELECT count(*) FROM {table}")[0] for table in _LARGE)
        self._done = 0

    def run(self, *, replaces_remarks: bool = False) -> None:
        """Objects are known by their names, and all else goes in one transaction: no kill harms."""
        for old, new in self._profiles.items():
            for count in copy_objects(
                self._source, self._target, old, new, replaces_remarks=replaces_remarks
            ):
                self._count(count)
        with self._target.transaction(lock="copying"):
            self._copy_records()
        self._tell(1)

    def _copy_records(self) -> None:
        for old, new in self._profiles.items():
            self._copy_transfers(old, new)
            self._copy_preferences(old, new)
            self._copy_messages(old, new)
            for table in (*_SMALL, *["relocks"] * self._target.is_shared):
                query = f"SELECT * FROM {table} WHERE profile_id = ?"
                self._put(table, self._source.rows(query, old))
            for table in ("wrappings", "bodies", "journal", "history", "charges"):
                key = "entry" if table == "charges" else "id"
                for page in pages(self._source, table, key, "profile_id = ?", old):
                    self._put(table, page)
            own = "(SELECT profile_id FROM history WHERE id = history_readings.id) = ?"
            for page in pages(self._source, "history_readings", "id", own, old):
                self._put("history_readings", page)
            for job in self._source.rows("SELECT * FROM jobs WHERE profile_id = ?", old):
                self._copy_job(job)
        for new in set(self._profiles.values()):
            bookkeeping.count_afresh(self._target, new)

    def _copy_preferences(self, old: str, new: str) -> None:
        rows = self._source.rows("SELECT * FROM preferences WHERE contains(key, ?)", f"/{old}/")
        moved = [{"key": key.replace(old, new), "value": value} for key, value in rows]
        insert(self._target, "preferences", moved)

    def _copy_transfers(self, old: str, new: str) -> None:
        """The later request prevails, and of one request its end."""
        rank = "coalesce(requested, 0) < ?4 OR coalesce(requested, 0) = ?4 AND pending AND NOT ?5"
        rows = self._source.rows("SELECT * FROM transfers WHERE profile_id = ?", old)
        self._target.write_many(
            f"DELETE FROM transfers WHERE profile_id = ?1 AND kind = ?2 AND name = ?3 AND ({rank})",
            [(new, r["kind"], r["name"], r["requested"] or 0, bool(r["pending"])) for r in rows],
        )
        self._put("transfers", rows)

    def _copy_messages(self, old: str, new: str) -> None:
        mine = self._source.rows("SELECT * FROM messages WHERE profile_id = ? ORDER BY id", old)
        ours = {self.new_id("messages", row["id"]) for row in mine}
        theirs, present = defaultdict(list), set()
        for row in self._target.rows(
            "SELECT * FROM messages WHERE profile_id = ? ORDER BY id", new
        ):
            present.add(row["id"])
            if row["id"] not in ours:
                theirs[row["queue_id"], row["digest"]].append(row)
        fresh = []
        for row in mine:
            alike = theirs[row["queue_id"], row["digest"]]
            twins = [other for other in alike if _is_same_message(row, other)]
            if twins and self.new_id("messages", row["id"]) not in present:
                alike.remove(twins[0])
                self.messages[row["id"]] = twins[0]["id"]
            else:
                self.messages[row["id"]] = self.new_id("messages", row["id"]) or 0
            keeper = row["code_keeper"] or self._source.who * row["has_code"]
            fresh.append(dict(row) | {"code_keeper": keeper})
        self._put("messages", fresh)

    def _copy_job(self, job: Any) -> None:
        new_id = self.new_id("jobs", job["id"])
        if not self._target.is_shared:
            self._target.write("DELETE FROM jobs WHERE id = ?", new_id)
        if self._target.row("SELECT 1 FROM jobs WHERE id = ?", new_id):
            return
        settings = json.loads(job["settings"])
        if "job" in settings:  # which it puts back
            settings["job"] = self.new_id("jobs", settings["job"])
        changes = {
            "run": "",
            "settings": json.dumps(settings),
            "who": job["who"] or self._source.who,
        }
        if not self._target.is_shared and job["state"] != JobState.DONE:
            changes |= {"state": JobState.CANCELLED, "note": STAYED}
        self._put("jobs", [dict(job) | changes])
        for page in pages(self._source, "job_rows", "position", "job = ?", job["id"]):
            self._put("job_rows", page)
        self._put(
            "job_counts", self._source.rows("SELECT * FROM job_counts WHERE job = ?", job["id"])
        )

    def _put(self, table: str, rows: Sequence[Any]) -> None:
        records = [dict(row) for row in rows]
        for record in records:
            if "profile_id" in record:
                record["profile_id"] = self._profiles[record["profile_id"]]
            for column, other in _REFERENCES.get(table, {}).items():
                old = record[column]
                record[column] = (
                    self.messages.get(old) if other == "messages" else self.new_id(other, old)
                )
        insert(self._target, table, records)
        self._count(len(records) * (table in _LARGE))

    def _count(self, rows: int) -> None:
        self._done += rows
        self._tell(self._done / (self._total + 1))


def _is_same_message(one: Any, other: Any) -> bool:
    """Of two with one id and the same words. Some registries date a message at each reading."""
    are_queued = not (one["acknowledged"] or other["acknowledged"])
    return bool(are_queued or one["queued"] == other["queued"])
