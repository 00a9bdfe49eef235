"""`resume`: settle what an earlier run left in doubt, and finish its jobs."""

from argparse import Namespace

from console.cli.access import chosen_account, log_in, opened_workspace
from console.cli.bulk import run_job
from console.cli.status import Status, printable, say
from console.i18n import tr
from console.store.jobs import JobState, RowState
from console.workflows.jobs.planning import reopen_failed
from console.workflows.jobs.standing import is_interrupted


async def run(arguments: Namespace) -> Status:
    async with opened_workspace() as workspace:
        account = chosen_account(workspace, arguments)
        account.recorder.adopt_orphans()
        doubts = account.unknown_outcomes()
        if arguments.yes:
            await log_in(workspace, account, arguments.password_stdin)  # a login settles them
        else:
            say(tr("Nothing was sent. Add --yes to go on."))
        for doubt in doubts:
            entry = account.store.journal.get(doubt.id) or doubt
            print(printable(f"{entry.intent.label}\t{entry.intent.target}\t{entry.outcome}"))
        status = Status.DONE
        for job in reversed(account.store.jobs.all()):
            is_stopped = job.state is JobState.HALTED or is_interrupted(account, job)
            may_retry = arguments.retry_failed and (is_stopped or job.state is JobState.DONE)
            failed = job.counts[RowState.FAILED] if may_retry else 0
            if not (is_stopped or failed):
                continue
            told = tr("Job {n} ({kind}) has {left:,} rows left.")
            say(told.format(n=job.id, kind=job.kind, left=job.left + failed))
            if arguments.yes:
                if failed:
                    reopen_failed(account, job)
                status = max(status, await run_job(account, job.id))
        return Status.UNKNOWN_OUTCOME if account.unknown_outcomes() else status
