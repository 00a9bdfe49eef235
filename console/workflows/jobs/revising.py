"""Changing a plan before it is started."""

from collections.abc import Callable, Iterable

from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.store.jobs import Job, JobState, RowState
from console.workflows.jobs.base import Settings, Work
from console.workflows.jobs.dns_checks import breaks_dns
from console.workflows.jobs.planning import plan_job, remove_job, total_price
from console.workflows.jobs.standing import is_at_work
from console.workflows.jobs.table import KINDS


def move_rows(
    account: Account, job_id: int, positions: Iterable[int], old: RowState, new: RowState
) -> None:
    """Out of a plan, or into it again. They keep their terms, and the total price follows."""
    jobs = account.store.jobs
    with account.store.database.transaction(lock=f"job {job_id}"):
        if (job := jobs.get(job_id)) is None or job.state is not JobState.PLANNED:
            raise InputError(tr("Job {n} is no longer a plan, so its rows stay.", n=job_id))
        jobs.move_rows(job_id, positions, old, new)
        if "period" in KINDS[job.kind].asks_for:
            jobs.set_price(job_id, total_price(account, job_id, RowState.WAITING))


async def plan_again(
    account: Account, job: Job, settings: Settings, begun: Callable[[int], object]
) -> int:
    """A new job for the same names takes its place, once its plan is made."""
    jobs, work = account.store.jobs, Work(account, job.id, settings)
    codes = {
        row.name: await account.secrets.get(work.code_key(row)) or ""
        for row in (jobs.rows(job.id) if "period" in KINDS[job.kind].asks_for else ())
        if "has_secret" in row.terms
    }
    names = (row.name for row in jobs.rows(job.id))
    settings = {key: value for key, value in settings.items() if key != "breaking"}
    new_id = await plan_job(account, job.kind, settings, names, codes, begun=begun)
    left_out = [row.position for row in jobs.rows(job.id, RowState.LEFT_OUT) if not breaks_dns(row)]
    move_rows(account, new_id, left_out, RowState.WAITING, RowState.LEFT_OUT)
    if (now := jobs.get(job.id)) and now.state is job.state:
        await remove_job(account, job.id)
    return new_id


async def remove_if_idle(account: Account, job_id: int) -> None:
    """Another console may have started it while the user was asked."""
    if (job := account.store.jobs.get(job_id)) and is_at_work(account, job):
        raise InputError(tr("Job {n} is running now, so it was not removed.", n=job_id))
    await remove_job(account, job_id)
