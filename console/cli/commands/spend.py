"""`spend`: the charges and refunds, oldest first."""

import sys
from argparse import Namespace

from console.cli.access import chosen_account, opened_workspace
from console.cli.status import Status, say
from console.store.charges import Months
from console.workflows.portfolio.tables import CsvWriter
from console.workflows.spending.export import HEADER, charge_row
from console.workflows.spending.totals import one_month, spent_in


async def run(arguments: Namespace) -> Status:
    months = Months() if arguments.month is None else one_month(arguments.month)
    async with opened_workspace() as workspace:
        account = chosen_account(workspace, arguments)
        account.recorder.adopt_orphans()
        charges = account.store.charges
        table = CsvWriter(sys.stdout, HEADER)
        for payment in charges.oldest_first(months):
            if payment.cost:
                table.write(charge_row(payment))
        for caveat in spent_in(months, charges.tallies()).caveats():
            say(caveat)
    return Status.DONE
