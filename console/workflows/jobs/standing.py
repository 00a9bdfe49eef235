"""Whether a job is at work, here or in another console, and making it this one's."""

from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.store.jobs import Job, JobState

UNFINISHED = (JobState.RUNNING, JobState.PAUSED, JobState.HALTED)


class JobTaken(InputError):
    pass


def is_at_work(account: Account, job: Job) -> bool:
    """In this process or in another."""
    return bool(job.run) and (job.run == account.run.id or account.run.is_alive(job.run))


def claim(account: Account, job: Job) -> None:
    """Make it this run's, unless another has had it since `job` was read."""
    account.run.check_reachable()
    is_taken = job.id in account.background.jobs or is_at_work(account, job)
    if is_taken or not account.store.jobs.claim(job, account.run.id):
        raise JobTaken(tr("Job {n} is running already, here or in another console.", n=job.id))


def is_interrupted(account: Account, job: Job) -> bool:
    return job.state is JobState.RUNNING and not is_at_work(account, job)


def is_abandoned(account: Account, job: Job) -> bool:
    """The console that was making its plan has ended."""
    return job.state is JobState.PLANNING and not is_at_work(account, job)


def unfinished_jobs(account: Account) -> list[Job]:
    """Those that were begun, and now wait for a person."""
    jobs = account.store.jobs.all()
    return [job for job in jobs if job.state in UNFINISHED and not is_at_work(account, job)]


def jobs_left_by_quitting(account: Account) -> list[Job]:
    here = [job for job in account.store.jobs.all() if job.run == account.run.id]
    database = account.store.database
    waiting = unfinished_jobs(account)
    return [*here, *(job for job in waiting if job.who == database.who or not database.is_shared)]
