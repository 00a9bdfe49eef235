"""`check`: availability as CSV."""

import sys
from argparse import Namespace
from contextlib import aclosing

from console.cli.access import connected
from console.cli.names import names_from
from console.cli.status import Status, report, say
from console.epp.namespaces import Kind
from console.epp.objects import Availability
from console.epp.results import Refused
from console.i18n import tr
from console.workflows.portfolio.sheets import CsvWriter
from console.workflows.reading import check
from console.workflows.together import in_order


async def run(arguments: Namespace) -> Status:
    names, status = names_from(arguments)
    if not names:
        return status
    async with connected(arguments) as registry:

        async def ask(batch: list[str]) -> Status:
            try:
                answers.update(await check(registry, Kind.DOMAIN, batch))
            except Refused as refusal:
                return report(refusal)
            return Status.DONE

        answers: dict[str, Availability] = {}
        size = registry.profile.check_batch
        batches = (names[start : start + size] for start in range(0, len(names), size))
        table = CsvWriter(sys.stdout, ("name", "available", "reason"))
        async with aclosing(in_order(registry.profile.lanes, ask, batches)) as results:
            async for batch, batch_status in results:
                status = max(status, batch_status)
                for name in batch:
                    if answer := answers.pop(name, None):
                        table.write((name, str(answer.available).lower(), answer.reason or ""))
                    elif batch_status is Status.DONE:
                        say(tr("{name}: the registry gave no answer for it.", name=name))
                        status = max(status, Status.REFUSED)
    return status
