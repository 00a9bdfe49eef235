"""`export`: the portfolio as a table."""

import sys
from argparse import Namespace

from console.cli.access import chosen_account, opened_workspace
from console.cli.status import Status
from console.store.listing import Listing
from console.workflows.portfolio.export import portfolio_table
from console.workflows.portfolio.tables import CsvWriter, save_table


async def run(arguments: Namespace) -> Status:
    async with opened_workspace() as workspace:
        account = chosen_account(workspace, arguments)
        listing = Listing(arguments.match, view="everything", sort="name")
        header, rows = portfolio_table(account, listing, [account.profile])
        if arguments.file:
            save_table(arguments.file, header, rows)
        else:
            table = CsvWriter(sys.stdout, header)
            for row in rows:
                table.write(row)
    return Status.DONE
