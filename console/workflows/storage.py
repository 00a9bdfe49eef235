"""Giving back the space that old queries take."""

from datetime import UTC, datetime, timedelta

from console.errors import InputError
from console.i18n import tr
from console.store.jobs import JobState
from console.workflows.jobs.standing import is_at_work
from console.workflows.workspace import Workspace

_QUERY_JOBS = ("refresh", "check")


def drop_old_queries(workspace: Workspace, days: int) -> int:
    """Of every profile, with the finished jobs that asked them. Returns how many queries went."""
    accounts = list(map(workspace.account, workspace.profiles.all()))
    jobs = [(account, job) for account in accounts for job in account.store.jobs.all()]
    if busy := next((job for account, job in jobs if is_at_work(account, job)), None):
        raise InputError(
            tr("Job {n} is at work.", n=busy.id), tr("Pause it, or wait until it has ended.")
        )
    before = datetime.now(UTC) - timedelta(days=days)
    for account, job in jobs:
        has_ended = job.state in (JobState.DONE, JobState.CANCELLED)
        if job.kind in _QUERY_JOBS and has_ended and job.created < before:
            account.store.jobs.remove(job.id)
    dropped = sum(account.store.journal.drop_queries(days) for account in accounts)
    workspace.database.compact()
    return dropped
