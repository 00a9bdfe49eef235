"""Running a job from a command, with a progress bar where there is a terminal."""

import asyncio
import sys

from console.cli.status import Status, draw_bar, report, say
from console.i18n import span_text, tr
from console.safety.account import Account
from console.store.jobs import Job, RowState
from console.workflows.jobs.planning import RESULT_HEADER, count_not_as_asked, result_rows
from console.workflows.jobs.running import Runner
from console.workflows.portfolio.tables import CsvWriter

_REDRAW_SECONDS = 0.2


def job_of(account: Account, job_id: int) -> Job:
    job = account.store.jobs.get(job_id)
    assert job is not None
    return job


def print_rows(account: Account, job_id: int, *states: RowState) -> None:
    table = CsvWriter(sys.stdout, RESULT_HEADER)
    for row in result_rows(account, job_id, *states):
        table.write(row)


async def run_job(account: Account, job_id: int, *printed: RowState) -> Status:
    runner = Runner(account, job_of(account, job_id), patience=account.profile.timeout)
    running = asyncio.create_task(runner.run())
    try:
        while sys.stderr.isatty() and not running.done():
            await asyncio.wait([running], timeout=_REDRAW_SECONDS)
            _draw(job_of(account, job_id), runner, is_last=running.done())
        await running
    finally:
        running.cancel()
        await asyncio.wait([running])
    job = job_of(account, job_id)
    print_rows(account, job_id, *printed)
    say(
        ", ".join(f"{count:,} {state}" for state, count in job.counts.items() if count)
        or tr("Nothing to do.")
    )
    status = Status.REFUSED if job.counts[RowState.FAILED] else Status.DONE
    if off := count_not_as_asked(account, job):
        say(tr("Not as asked: {n:,}. Their rows say how.", n=off))
    if job.counts[RowState.FAILED]:
        say(tr("“resume --retry-failed --yes” tries the failed rows again."))
    if runner.failure:
        status = max(status, report(runner.failure))
    if job.left:
        say(tr("The job is unfinished. Go on with “resume --yes”."))
    return Status.UNKNOWN_OUTCOME if job.left and account.unknown_outcomes() else status


def _draw(job: Job, runner: Runner, is_last: bool) -> None:
    finished, seconds = job.total - job.left, runner.seconds_left(job.left)
    left = tr("{span} left", span=span_text(seconds)) if seconds else ""
    draw_bar(finished / max(job.total, 1), f"{finished:,}/{job.total:,} {left}", is_last=is_last)
