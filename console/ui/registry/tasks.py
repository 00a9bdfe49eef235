"""Carrying out a registry's own commands, and saying what it has in place of a standard one."""

from PySide6.QtCore import QTimer

from console.epp.namespaces import Kind
from console.errors import InputError
from console.i18n import tr
from console.registries.model import Absence
from console.safety.account import Account
from console.store.objects import StoredObject
from console.ui.desk.desk import Desk
from console.ui.desk.selection import fresh, open_transfer
from console.ui.forms.code import CodeForm
from console.ui.forms.dialog import Dialog
from console.ui.registry.command_forms import CommandForm, QueryForm
from console.ui.widgets.places import Place
from console.ui.widgets.theme import Tone
from console.workflows.national import commands
from console.workflows.plans.performing import Done
from console.workflows.queries.objects import read_if_possible


async def run_command(desk: Desk, key: str, by_name: bool = False) -> None:
    account, subject = desk.account, None if by_name else desk.subject
    command, name, held = account.features.registry.commands[key], "", None
    if command.about == "case":
        offer = await desk.glances.once_read(lambda: open_transfer(desk))
        if not offer or not (name := offer.reference):
            raise InputError(tr("The registry has named no case for this transfer."))
    elif command.about == "domain" and isinstance(subject, StoredObject):
        name = subject.name
        if command.does in commands.FOR_OTHERS_TOO:
            held = await desk.work(read_if_possible(account, Kind.DOMAIN, name))
        elif not command.is_query:
            _, held = await fresh(desk, None)
    if command.is_query:
        form = QueryForm(desk, account, command, name)
        if not command.fields:
            QTimer.singleShot(0, form, form.submit)
        await form.fill_in()
    elif done := await CommandForm(desk, account, command, name, held).run():
        if command.does == "issue-code":
            await _show_issued(desk, account, done)
        elif by_name and command.about == "domain":
            desk.go(Place.of(Kind.DOMAIN, done.name), account)


async def _show_issued(desk: Desk, account: Account, done: Done) -> None:
    if code := await desk.work(commands.issued_code(account, done)):
        history = account.store.history
        await desk.store(lambda: history.note_codes(Kind.DOMAIN, [done.name], "show-code"))
        await CodeForm(desk, account, Kind.DOMAIN, done.name, code).fill_in()


async def do_instead(desk: Desk, title: str, absence: Absence) -> None:
    if absence.instead:
        await run_command(desk, absence.instead)
        return
    dialog = Dialog(desk.front(), title)
    dialog.add_text(absence.says)
    await dialog.ask()


async def fetch_list(desk: Desk) -> None:
    account = desk.account
    desk.say(tr("Asking the registry for its list…"))
    listed, added = await desk.work(commands.fill_portfolio(account))
    text = tr("The registry lists {listed:,}. New here: {added:,}. “Refresh all” reads them.")
    desk.say(text.format(listed=listed, added=added), Tone.GOOD)
    desk.go(Place(Kind.DOMAIN, "all"), account)
