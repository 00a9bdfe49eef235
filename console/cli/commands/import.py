"""`import`: a list into the portfolio, offline."""

import gc
from argparse import Namespace

from console.cli.access import chosen_account, opened_workspace
from console.cli.names import choices_from, report
from console.cli.status import Status, say
from console.i18n import tr
from console.workflows.portfolio.importing import prepare


async def run(arguments: Namespace) -> Status:
    gc.disable()  # a million rows would be walked again and again, and none is garbage
    async with opened_workspace() as workspace:
        account = chosen_account(workspace, arguments)
        sheet = prepare(account, arguments.source, choices_from(arguments))
        report(arguments.source, found := sheet.found)
        for notice in sheet.notices:
            say(notice)
        new = sheet.carry_out(account)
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
    if sheet.headings:
        print(tr("Fields kept: {headings}", headings=", ".join(sheet.headings)))
    if count := sheet.overwrites.counts.total():
        print(tr("{n:,} overwritten ({which})", n=count, which=sheet.overwrites_in_words()))
    return Status.DONE if found.domains else Status.WRONG_CALL
