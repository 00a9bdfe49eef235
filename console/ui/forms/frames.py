"""Dialogs that show XML, and errors that link to theirs."""

from console.errors import ConsoleError, InputError
from console.i18n import tr
from console.safety.account import Account
from console.store.journal import Entry
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog
from console.ui.forms.exchange_view import ExchangeView
from console.ui.widgets.basics import button
from console.ui.widgets.xml_view import XmlView
from console.wording.commands import describe_intent
from console.workflows.xml.frames import support_excerpt


def show_commands(desk: Desk, xml: str) -> None:
    dialog = Dialog(desk.front(), tr("What will be sent"))
    view = XmlView(tr("Commands"))
    view.show_xml(xml)
    dialog.add_text(tr("Secrets are masked here, and each command gets a fresh clTRID."), "muted")
    dialog.add(view)
    dialog.resize(760, 560)
    dialog.ask()


def show_reply(desk: Desk, title: str, frame: str) -> None:
    _exchange_dialog(desk, title, "", frame).ask()


def show_entry(desk: Desk, entry_id: int | None) -> None:
    desk.start(_show_entry(desk, entry_id or 0))


async def _show_entry(desk: Desk, entry_id: int) -> None:
    found = await desk.bridge.call(lambda: _find_entry(desk, entry_id))
    if found is None:
        raise InputError(tr("The journal no longer has this exchange: it is older than it keeps."))
    account, entry = found
    dialog = _exchange_dialog(desk, describe_intent(entry.intent), entry.request, entry.reply)
    copy = button(tr("Copy for registry support"), lambda: copy_excerpt(desk, account, entry))
    dialog.add_side_button(copy)
    dialog.ask()


def copy_excerpt(desk: Desk, account: Account, entry: Entry) -> None:
    desk.clipboard.copy(support_excerpt(account, entry))
    desk.say(tr("Copied the exchange, with its secrets masked"))


def _find_entry(desk: Desk, entry_id: int) -> tuple[Account, Entry] | None:
    """The account in front first: a team's store and the practice profile's number theirs apart."""
    for account in sorted(desk.workspace.accounts(), key=lambda item: item is not desk.current):
        if entry := account.store.journal.get(entry_id):
            return account, entry
    return None


def show_error(desk: Desk, error: ConsoleError) -> None:
    # A fault in a pane comes back with every refresh; one dialog is enough.
    shown = desk.window.findChildren(Dialog) if desk.window else []
    if any(other.isVisible() and other.objectName() == error.message for other in shown):
        return
    dialog = Dialog(desk.front(), tr("That did not work"))
    dialog.setObjectName(error.message)
    dialog.show_error(error)
    offer_frames(desk, dialog, error)
    dialog.ask()


def offer_frames(desk: Desk, dialog: Dialog, error: ConsoleError) -> None:
    if error.entry_id:
        dialog.add_side_button(button(tr("Show frames"), lambda: show_entry(desk, error.entry_id)))


def _exchange_dialog(desk: Desk, title: str, request: str, reply: str) -> Dialog:
    dialog = Dialog(desk.front(), title)
    view = ExchangeView(desk, with_request=bool(request))
    view.show_frames(request, reply)
    dialog.body.addWidget(view, 1)
    dialog.resize(1080 if request else 760, 580)
    return dialog
