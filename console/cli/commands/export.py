"""`export`: the portfolio as a table."""

import sys
from argparse import Namespace

from console.cli.access import chosen_account, opened_workspace
from console.cli.status import Status
from console.store.listing import Listing
from console.workflows.portfolio.export import HEADER, portfolio_rows
from console.workflows.portfolio.tables import CsvWriter, save_table


async def run(arguments: Namespace) -> Status:
    async with opened_workspace() as workspace:
        account = chosen_account(workspace, arguments)
        rows = portfolio_rows(account, Listing(view="everything", sort="name"), [account.profile])
        if arguments.file:
            save_table(arguments.file, HEADER, rows)
        else:
            table = CsvWriter(sys.stdout, HEADER)
            for row in rows:
                table.write(row)
    return Status.DONE
