"""A job's rows, with what each finished one changed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from console.safety.account import Account
from console.store.jobs import Job, JobRow, RowState
from console.workflows.activity.job_changes import changes_by_name
from console.workflows.concurrency import batches
from console.workflows.jobs.table import KINDS

_AT_ONCE = 500


def with_changes(account: Account, job: Job, rows: Sequence[JobRow]) -> list[JobRow]:
    names = [row.name for row in rows if row.state is RowState.DONE and KINDS[job.kind].changes]
    told = changes_by_name(account, job.id, names) if names else {}
    return [_with_change(row, told[row.name]) if row.name in told else row for row in rows]


def _with_change(row: JobRow, change: str) -> JobRow:
    """What matters most comes first, since a narrow column cuts the end."""
    parts = (row.detail, change) if "not_as_asked" in row.terms else (change, row.detail)
    return replace(row, detail=" · ".join(parts))


def exported_rows(account: Account, job: Job) -> Iterator[tuple[str, str, str]]:
    for rows in batches(account.store.jobs.rows(job.id), _AT_ONCE):
        for row in with_changes(account, job, rows):
            yield row.name, row.state.value, row.detail
