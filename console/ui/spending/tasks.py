"""Exporting charges, and asking for the prices of renewals."""

import asyncio
from functools import partial

from console.i18n import tr, tr_count
from console.store.charges import Group, Months
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import choose_files
from console.ui.portfolio.tasks import TABLE_PATTERNS
from console.ui.widgets.theme import Tone
from console.workflows.spending import forecast
from console.workflows.spending.export import save_payments


async def export(desk: Desk) -> None:
    """What the pane lists; from another pane, everything."""
    charges = desk.account.store.charges
    among = desk.subject if isinstance(desk.subject, Months | Group) else Months()
    for path in await choose_files(
        desk.front(), tr("Export spending"), TABLE_PATTERNS, saving="spending.csv"
    ):
        await desk.work(asyncio.to_thread(save_payments, path, charges.oldest_first(among)))
        desk.say(tr("Exported to {file}", file=path.name), Tone.GOOD)


async def ask_prices(desk: Desk) -> None:
    account = desk.account
    names = await desk.bridge.call(partial(forecast.names_to_ask, account))
    priced = await desk.work(forecast.ask_prices(account, names))
    text = tr_count(
        "The registry priced {priced:,} of {n} domain",
        "The registry priced {priced:,} of {n} domains",
        len(names),
        priced=priced,
    )
    desk.say(text, Tone.GOOD if priced == len(names) else Tone.WARN)
