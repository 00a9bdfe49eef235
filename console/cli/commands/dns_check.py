"""`dns-check`: whether the stored delegations work, as CSV."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import aclosing
from dataclasses import replace

from console.cli.access import chosen_account, opened_workspace
from console.cli.names import names_from
from console.cli.status import Status
from console.errors import InputError
from console.i18n import tr
from console.store.dns_checks import Health
from console.store.listing import Listing
from console.store.profiles import Profile, check_profile
from console.workflows.concurrency import batches, in_order
from console.workflows.dns.checker import Checker
from console.workflows.jobs.dns_checks import AT_ONCE
from console.workflows.jobs.planning import names_in
from console.workflows.portfolio.tables import CsvWriter

_BATCHES_IN_FLIGHT = 4


async def run(arguments: Namespace) -> Status:
    async with opened_workspace() as workspace:
        account = chosen_account(workspace, arguments)
        checker = Checker(account, _for_this_run(account.profile, arguments))
        names: Iterable[str] = names_in(account, Listing(sort="name"))
        status = Status.DONE
        if arguments.domains or arguments.source:
            names, status = names_from(arguments)
        table = CsvWriter(sys.stdout, ("name", "result", "detail"))
        checks = in_order(_BATCHES_IN_FLIGHT, checker.check_stored, batches(names, AT_ONCE))
        async with aclosing(checks):
            async for _, reports in checks:
                for report in reports:
                    table.write((report.name, report.result.value, report.detail))
                    if report.result is Health.BROKEN:
                        status = max(status, Status.REFUSED)
    return status


def _for_this_run(profile: Profile, arguments: Namespace) -> Profile:
    given = {key: getattr(arguments, key) for key in ("dns_resolver", "dns_port")}
    changes = {key: value for key, value in given.items() if value is not None}
    if changes and profile.practice:
        raise InputError(tr("The practice profile asks only the practice registry's own DNS."))
    check_profile(changed := replace(profile, **changes))
    return changed
