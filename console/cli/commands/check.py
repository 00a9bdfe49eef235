"""`check`: availability as CSV."""

import sys
from argparse import Namespace
from contextlib import aclosing
from functools import partial

from console.cli.access import connected
from console.cli.names import names_from
from console.cli.status import Status, report
from console.epp.namespaces import Kind
from console.workflows.concurrency import batches, in_order
from console.workflows.portfolio.tables import CsvWriter
from console.workflows.queries.availability import check


async def run(arguments: Namespace) -> Status:
    names, status = names_from(arguments)
    if not names:
        return status
    async with connected(arguments) as account:
        size = account.profile.check_batch
        table = CsvWriter(sys.stdout, ("name", "available", "reason"))
        asking = partial(check, account, Kind.DOMAIN)
        async with aclosing(
            in_order(account.profile.lanes, asking, batches(names, size))
        ) as results:
            async for _, checked in results:
                for name, answer in checked.items():
                    if answer.failure:
                        report(answer.failure)
                        status = max(status, Status.REFUSED)
                    else:
                        table.write((name, str(answer.available).lower(), answer.reason or ""))
    return status
