"""Importing, exporting and annotating the list of domains."""

import asyncio
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from console.epp.namespaces import Kind
from console.i18n import tr
from console.store.listing import Listing
from console.ui.desk.desk import Desk
from console.ui.desk.selection import selected
from console.ui.forms.confirm import confirm
from console.ui.forms.dialog import choose_files
from console.ui.portfolio.import_form import ImportForm
from console.ui.portfolio.remarks_form import RemarksForm
from console.ui.portfolio.used_by import domains_of
from console.ui.widgets.places import Place
from console.ui.widgets.theme import Tone
from console.workflows.portfolio.export import portfolio_table
from console.workflows.portfolio.tables import save_table

TABLE_PATTERNS = tr("CSV (*.csv);;Excel workbook (*.xlsx)")


async def import_file(desk: Desk) -> None:
    patterns = tr("Lists (*.csv *.tsv *.txt *.xlsx)")
    for path in await choose_files(desk.front(), tr("Import a list"), patterns):
        await import_from(desk, path)


async def import_clipboard(desk: Desk) -> None:
    await import_from(desk, QGuiApplication.clipboard().text())


async def import_from(desk: Desk, source: Path | str) -> None:
    account = desk.account
    form = ImportForm(desk, account, source)
    if await form.fill_in():
        listed = await desk.bridge.call(
            lambda: account.store.lists.count(Kind.DOMAIN, Listing(view="imported"), account.now())
        )
        text = tr(
            "New in the list: {n:,}. “Refresh all” reads them from the registry.", n=form.added
        )
        if others := len(form.sheet.found.domains) - listed:
            text += " " + tr("Under “Not ours”: {n:,}.", n=others)
        desk.say(text, Tone.GOOD)
        desk.go(Place(Kind.DOMAIN, "imported"), account)
        desk.refresh_soon()


async def export(desk: Desk) -> None:
    account, view = desk.account, desk.domain_view.whole
    header, rows = await desk.bridge.call(
        lambda: portfolio_table(account, view, desk.workspace.profiles.all())
    )
    for path in await choose_files(
        desk.front(), tr("Export this view"), TABLE_PATTERNS, saving="domains.csv"
    ):
        await desk.work(asyncio.to_thread(save_table, path, header, rows))
        desk.say(tr("Exported to {file}", file=path.name), Tone.GOOD)


async def edit_remarks(desk: Desk) -> None:
    await RemarksForm(desk, desk.account, selected(desk)).fill_in()


def show_users(desk: Desk) -> None:
    desk.go(domains_of(selected(desk)))


async def forget(desk: Desk) -> None:
    account, stored = desk.account, selected(desk)
    text = tr("It leaves the console's list, with its note. Nothing changes at the registry.")
    if await confirm(
        desk, tr("Remove {name} from the list?", name=stored.title), text, tr("Remove")
    ):
        await desk.store(lambda: account.store.objects.forget(stored.kind, stored.name))
