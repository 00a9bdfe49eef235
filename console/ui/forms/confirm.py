"""Asking before what costs money or cannot be undone."""

from collections.abc import Sequence

from console.epp.intent import Intent
from console.epp.names import to_unicode
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog, Fields
from console.ui.widgets.fields import line


async def confirm(desk: Desk, title: str, text: str, accept: str, *, danger: bool = False) -> bool:
    dialog = Dialog(desk.front(), title, accept, danger=danger)
    dialog.add_text(text)
    return await ask_carefully(dialog)


async def confirm_commands(
    desk: Desk, account: Account, summary: str, intents: Sequence[Intent], price: str = ""
) -> bool:
    """On production only; with nothing to ask about, the answer is yes."""
    serious = [intent for intent in intents if intent.needs_confirmation]
    if not account.profile.is_production or not serious:
        return True
    billable = all(intent.billable for intent in serious)
    dialog = Dialog(
        desk.front(),
        tr("{what}?", what=summary),
        tr("Confirm"),
        danger=not billable,
        profile=account.profile,
    )
    dialog.add_text(
        tr(
            "This is a production registry, and it will charge {price}.",
            price=price or tr("for this"),
        )
        if billable
        else tr("This is a production registry, and this may be impossible to undo.")
    )
    if any(intent.verb == "transfer-approve" for intent in serious):
        dialog.add_text(tr("What is approved leaves your account at once."))
    finals = (intent.target or account.profile.name for intent in serious if intent.is_final)
    doomed = next(finals, None)
    if doomed is None:
        return await ask_carefully(dialog)
    spellings = {doomed.casefold(), to_unicode(doomed).casefold()}
    name, fields = line(), Fields()
    dialog.add_text(tr("To go on, type “{name}”.", name=to_unicode(doomed)))
    fields.add(tr("Name"), name)
    dialog.add(fields)
    dialog.accept_button.setEnabled(False)
    name.textChanged.connect(
        lambda text: dialog.accept_button.setEnabled(text.strip().casefold() in spellings)
    )
    name.setFocus()
    return await dialog.ask()


async def ask_carefully(dialog: Dialog) -> bool:
    """The Enter that sent the form must not also answer this."""
    dialog.accept_button.setDefault(False)
    dialog.cancel_button.setDefault(True)
    dialog.cancel_button.setFocus()
    return await dialog.ask()
