"""Quitting."""

from console.i18n import tr
from console.ui.desk.desk import Desk
from console.ui.forms.confirm import confirm
from console.wording.commands import describe_intent

_PATIENCE_SECONDS = 3


async def may_quit(desk: Desk) -> bool:
    """Wait briefly for changes in flight; if some remain, say which and ask."""
    if not desk.workspace.changes_in_flight():
        return True
    desk.say(tr("Waiting for the registry's answer before quitting…"))
    await desk.work(desk.workspace.wait_for_changes(_PATIENCE_SECONDS))
    if not (waiting := desk.workspace.changes_in_flight()):
        return True
    text = tr(
        "No answer has come yet to:\n{what}\n\nIf you quit now, the outcome is unknown until the "
        "next login, when the console asks the registry.",
        what="\n".join(f"•  {describe_intent(intent)}" for intent in waiting[:5]),
    )
    return await confirm(desk, tr("Quit without the answer?"), text, tr("Quit"), danger=True)
