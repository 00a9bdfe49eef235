"""`renew`: a bulk renewal, or its plan alone."""

from argparse import Namespace

from console.cli.access import connected
from console.cli.bulk import job_of, print_rows, run_job
from console.cli.names import names_from
from console.cli.status import Status, say
from console.errors import InputError
from console.i18n import tr
from console.store.jobs import RowState
from console.workflows.jobs.planning import count_renewed_lately, plan_job, remove_job


async def run(arguments: Namespace) -> Status:
    if not 1 <= arguments.years <= 99:
        raise InputError(tr("The years run from 1 to 99."))
    names, status = names_from(arguments)
    if not names:
        return status
    async with connected(arguments) as account:
        settings = {"period": (arguments.years, "y")}
        job_id = await plan_job(account, "renew", settings, names, ordered=account.run.started)
        job = job_of(account, job_id)
        skipped, price = job.counts[RowState.SKIPPED], job.price or tr("not known")
        say(
            tr(
                "To renew: {n:,}. Skipped: {skipped:,}. Price: {price}.",
                n=job.left,
                skipped=skipped,
                price=price,
            )
        )
        if not arguments.yes:
            print_rows(account, job_id)
            await remove_job(account, job_id)
            say(tr("Nothing was renewed. Add --yes to go on."))
            return status
        if again := count_renewed_lately(account, job_id, RowState.WAITING):
            say(tr("Renewed in the last days, and now again: {n:,}.", n=again))
        status = max(status, await run_job(account, job_id))
        if not {entry.intent.target for entry in account.unknown_outcomes()}.isdisjoint(names):
            return Status.UNKNOWN_OUTCOME
        return max(status, Status.REFUSED if skipped else Status.DONE)
