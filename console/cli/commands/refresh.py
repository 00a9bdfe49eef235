"""`refresh`: read every domain of the portfolio, and print what changed."""

from argparse import Namespace

from console.cli.access import connected
from console.cli.bulk import run_job
from console.cli.status import Status
from console.store.jobs import RowState
from console.store.listing import Listing
from console.workflows.jobs.planning import names_in, plan_job


async def run(arguments: Namespace) -> Status:
    async with connected(arguments) as account:
        job_id = await plan_job(account, "refresh", {}, names_in(account, Listing()))
        return await run_job(account, job_id, RowState.CHANGED, RowState.FAILED)
