"""Bulk jobs, and how far each of their rows has got."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from enum import StrEnum
from itertools import groupby, islice
from typing import Any

from console.records import dataclass
from console.store.database import Database, to_moment

_THESE = "job = ? AND position IN (SELECT value FROM numbers(?))"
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
    who: str  # ordered it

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
        ((job_id,),) = self._database.returning(
            "INSERT INTO jobs (profile_id, kind, settings, created, state, run, who) "
            "VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING id",
            *(self._profile_id, kind, json.dumps(settings), ordered, JobState.PLANNING, run),
            self._database.who,
        )
        try:
            self._add_rows(job_id, names)
        except BaseException:
            self.remove(job_id)
            raise
        return int(job_id)

    def _add_rows(self, job_id: int, names: Iterable[str]) -> None:
        rest, total = iter(names), 0
        while batch := list(islice(rest, _ADDED_AT_ONCE)):
            self._database.write(
                "INSERT INTO job_rows (job, position, name) SELECT ?, ? + key, value FROM texts(?)",
                *(job_id, total, batch),
            )
            total += len(batch)
        self._database.write(
            "INSERT INTO job_counts VALUES (?, ?, ?)", job_id, RowState.WAITING, total
        )

    def get(self, job_id: int) -> Job | None:
        return next(iter(self._select("id = ?", job_id)), None)

    def all(self) -> list[Job]:
        return self._select("TRUE")

    def claim(self, job: Job, run: str) -> bool:
        """False if another run has claimed it since `job` was read."""
        taken = self._database.returning(
            "UPDATE jobs SET run = ?, state = ?, note = '' WHERE id = ? AND run = ? AND state = ? "
            "RETURNING id",
            *(run, JobState.RUNNING, job.id, job.run, job.state),
            durable=True,
        )
        return bool(taken)

    def release(self, job_id: int, state: JobState, note: str = "") -> None:
        self._database.write(
            "UPDATE jobs SET run = '', state = ?, note = ? WHERE id = ?", state, note, job_id
        )

    def foretell(self, job_id: int, run: str, end: JobState) -> None:
        """So that no colleague finishes it, should its run die before it has stopped."""
        self._database.write("UPDATE jobs SET state = ? WHERE id = ? AND run = ?", end, job_id, run)

    def set_price(self, job_id: int, price: str) -> None:
        self._database.write("UPDATE jobs SET price = ? WHERE id = ?", price, job_id)

    def set_settings(self, job_id: int, settings: Mapping[str, Any]) -> None:
        self._database.write(
            "UPDATE jobs SET settings = ? WHERE id = ?", json.dumps(settings), job_id
        )

    def move_rows(
        self, job_id: int, positions: Iterable[int], old: RowState, new: RowState
    ) -> None:
        with self._counted(job_id, listed := list(positions)):
            self._database.write(
                f"UPDATE job_rows SET state = ? WHERE state = ? AND {_THESE}",
                *(new, old, job_id, listed),
            )

    @contextmanager
    def _counted(self, job_id: int, positions: list[int]) -> Iterator[None]:
        """The job's counts follow what happens to these rows in here."""
        count = (
            "INSERT INTO job_counts SELECT job, state, ? * count(*) FROM job_rows "
            f"WHERE {_THESE} GROUP BY job, state "
            "ON CONFLICT (job, state) DO UPDATE SET count = job_counts.count + excluded.count"
        )
        with self._database.transaction(lock=f"job {job_id}"):
            self._database.write(count, -1, job_id, positions)
            yield
            self._database.write(count, 1, job_id, positions)

    def remove(self, job_id: int) -> None:
        self._database.write("DELETE FROM jobs WHERE id = ?", job_id)

    def save_row(self, job_id: int, row: JobRow) -> None:
        self.save_rows(job_id, [row])

    def save_rows(self, job_id: int, rows: Sequence[JobRow]) -> None:
        alike = defaultdict(list)
        for row in rows:
            terms = json.dumps(row.terms) if row.terms else ""
            alike[row.state, row.detail, terms].append(row.position)
        with self._counted(job_id, [row.position for row in rows]):
            for values, positions in alike.items():
                self._database.write(
                    f"UPDATE job_rows SET state = ?, detail = ?, terms = ? WHERE {_THESE}",
                    *(*values, job_id, positions),
                )

    def rows(self, job_id: int, *states: RowState) -> Iterator[JobRow]:
        """In order, a page at a time; with no states, all of them."""
        last, wanted = -1, list(map(str, states or RowState))
        while page := self._database.rows(
            "SELECT * FROM job_rows WHERE job = ? AND position > ? "
            "AND state IN (SELECT value FROM texts(?)) ORDER BY position LIMIT ?",
            *(job_id, last, wanted, self._database.page_rows),
        ):
            for row in page:
                terms = json.loads(row["terms"]) if row["terms"] else {}
                state = RowState(row["state"])
                yield JobRow(row["position"], row["name"], state, row["detail"], terms)
            last = page[-1]["position"]

    def _select(self, condition: str, *values: object) -> list[Job]:
        """The newest first."""
        rows = self._database.rows(
            "SELECT j.*, c.state AS row_state, count FROM jobs j LEFT JOIN job_counts c "
            f"ON job = id WHERE profile_id = ? AND {condition} ORDER BY id DESC",
            *(self._profile_id, *values),
        )
        return [_job(list(alike)) for _, alike in groupby(rows, lambda row: row["id"])]


def _job(rows: list[Any]) -> Job:
    counts = {RowState(row["row_state"]): row["count"] for row in rows if row["row_state"]}
    row = rows[0]
    return Job(
        row["id"],
        row["kind"],
        json.loads(row["settings"]),
        to_moment(row["created"]),
        JobState(row["state"]),
        row["run"],
        row["note"],
        row["price"],
        dict.fromkeys(RowState, 0) | counts,
        row["who"],
    )
