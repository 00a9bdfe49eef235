"""Bulk jobs, and how far each of their rows has got."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from itertools import islice
from typing import Any

from console.store.database import Database, to_moment

_PAGE = 500
_ADDED_AT_ONCE = 20_000


class JobState(StrEnum):
    PLANNING = "planning"
    PLANNED = "planned"
    RUNNING = "running"  # or interrupted, if its run has ended
    PAUSED = "paused"
    HALTED = "halted"  # by itself
    CANCELLED = "cancelled"
    DONE = "done"


class RowState(StrEnum):
    WAITING = "waiting"
    STARTED = "started"  # something may have been sent: only the journal can tell
    SKIPPED = "skipped"
    LEFT_OUT = "left out"  # by the user, who may put it in again
    DONE = "done"
    CHANGED = "changed"  # done, and a refresh found a difference
    FAILED = "failed"


@dataclass(frozen=True)
class Job:
    id: int
    kind: str
    settings: Mapping[str, Any]
    created: datetime
    state: JobState
    run: str  # that works on it, if any does
    note: str
    price: str
    counts: Mapping[RowState, int]

    @property
    def total(self) -> int:
        return sum(self.counts.values())

    @property
    def left(self) -> int:
        return self.counts[RowState.WAITING] + self.counts[RowState.STARTED]


@dataclass(frozen=True)
class JobRow:
    position: int
    name: str
    state: RowState
    detail: str
    terms: Mapping[str, Any]  # fixed by the plan: the price, and the expiry date to quote


class Jobs:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def create(
        self, kind: str, settings: Mapping[str, Any], names: Iterable[str], run: str, ordered: float
    ) -> int:
        job_id = self._database.write(
            "INSERT INTO jobs (profile_id, kind, settings, created, state, run) VALUES (?, ?, ?, "
            "?, ?, ?)",
            *(self._profile_id, kind, json.dumps(settings), ordered, JobState.PLANNING, run),
        )
        try:
            self._add_rows(job_id, names)
        except BaseException:
            self.remove(job_id)
            raise
        return job_id

    def _add_rows(self, job_id: int, names: Iterable[str]) -> None:
        rows, total = ((job_id, position, name) for position, name in enumerate(names)), 0
        while batch := list(islice(rows, _ADDED_AT_ONCE)):
            with self._database.transaction() as connection:
                connection.executemany(
                    "INSERT INTO job_rows (job, position, name) VALUES (?, ?, ?)", batch
                )
            total += len(batch)
        self._database.write(
            "INSERT INTO job_counts VALUES (?, ?, ?)", job_id, RowState.WAITING, total
        )

    def get(self, job_id: int) -> Job | None:
        row = self._database.row(
            "SELECT * FROM jobs WHERE id = ? AND profile_id = ?", job_id, self._profile_id
        )
        return self._job(row) if row else None

    def all(self) -> list[Job]:
        query = "SELECT * FROM jobs WHERE profile_id = ? ORDER BY id DESC"
        return list(map(self._job, self._database.rows(query, self._profile_id)))

    def claim(self, job: Job, run: str) -> bool:
        """False if another run has claimed it since `job` was read."""
        with self._database.transaction(durable=True) as connection:
            taken = connection.execute(
                "UPDATE jobs SET run = ?, state = ?, note = '' WHERE id = ? AND run = ? AND "
                "state = ?",
                (run, JobState.RUNNING, job.id, job.run, job.state),
            )
            return taken.rowcount == 1

    def release(self, job_id: int, state: JobState, note: str = "") -> None:
        self._database.write(
            "UPDATE jobs SET run = '', state = ?, note = ? WHERE id = ?", state, note, job_id
        )

    def set_price(self, job_id: int, price: str) -> None:
        self._database.write("UPDATE jobs SET price = ? WHERE id = ?", price, job_id)

    def set_settings(self, job_id: int, settings: Mapping[str, Any]) -> None:
        self._database.write(
            "UPDATE jobs SET settings = ? WHERE id = ?", json.dumps(settings), job_id
        )

    def move_rows(
        self, job_id: int, positions: Iterable[int], old: RowState, new: RowState
    ) -> None:
        self._database.write(
            "UPDATE job_rows SET state = ? WHERE job = ? AND state = ? "
            "AND position IN (SELECT value FROM json_each(?))",
            *(new, job_id, old, json.dumps(list(positions))),
        )

    def remove(self, job_id: int) -> None:
        self._database.write("DELETE FROM jobs WHERE id = ?", job_id)

    def save_row(self, job_id: int, row: JobRow) -> None:
        self._database.write(
            "UPDATE job_rows SET state = ?, detail = ?, terms = ? WHERE job = ? AND position = ?",
            *(row.state, row.detail, json.dumps(row.terms) if row.terms else ""),
            *(job_id, row.position),
        )

    def rows(self, job_id: int, *states: RowState) -> Iterator[JobRow]:
        """In order, a page at a time; with no states, all of them."""
        last, wanted = -1, json.dumps(states or list(RowState))
        while page := self._database.rows(
            "SELECT * FROM job_rows WHERE job = ? AND position > ? "
            "AND state IN (SELECT value FROM json_each(?)) ORDER BY position LIMIT ?",
            *(job_id, last, wanted, _PAGE),
        ):
            for row in page:
                terms = json.loads(row["terms"]) if row["terms"] else {}
                state = RowState(row["state"])
                yield JobRow(row["position"], row["name"], state, row["detail"], terms)
            last = page[-1]["position"]

    def _job(self, row: Any) -> Job:
        counts = self._database.rows("SELECT state, count FROM job_counts WHERE job = ?", row["id"])
        return Job(
            row["id"],
            row["kind"],
            json.loads(row["settings"]),
            to_moment(row["created"]),
            JobState(row["state"]),
            row["run"],
            row["note"],
            row["price"],
            dict.fromkeys(RowState, 0) | {RowState(state): count for state, count in counts},
        )
