"""The box that says what this program is."""

from console import __version__
from console.i18n import tr
from console.ui.desk import Desk
from console.ui.dialogs.base import Dialog


async def about(desk: Desk) -> None:
    dialog = Dialog(desk.front(), tr("EPP Console {version}", version=__version__))
    dialog.add_text(tr("Manages domains, hosts and contacts at any EPP registry."))
    dialog.add_text(tr("Its files are in {folder}.", folder=desk.workspace.home), "muted")
    await dialog.ask()
