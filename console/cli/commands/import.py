"""`import`: a list into the portfolio, offline."""

from argparse import Namespace

from console.cli.access import chosen_account, opened_workspace
from console.cli.names import read_and_report
from console.cli.status import Status
from console.i18n import tr


async def run(arguments: Namespace) -> Status:
    async with opened_workspace() as workspace:
        account = chosen_account(workspace, arguments)
        found = read_and_report(arguments.source, arguments)
        new = account.store.objects.add_domains(found.domains)
    counts = {
        "new": new,
        "known": len(found.domains) - new,
        "twice": found.duplicates,
        "bad": len(found.rejected),
    }
    print(
        tr(
            "{new:,} added, {known:,} known already, {twice:,} duplicates, {bad:,} rejected",
            **counts,
        )
    )
    return Status.DONE if found.domains else Status.WRONG_CALL
