"""The box that says what this program is."""

from PySide6 import __version__ as pyside_version
from PySide6.QtCore import qVersion
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QPlainTextEdit

from console import __version__
from console.i18n import tr
from console.paths import bundled
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog
from console.ui.widgets.basics import button, named
from console.ui.widgets.fields import lines
from console.workflows.bug_report import diagnostics

_NOTICES = "THIRD-PARTY-NOTICES.txt"


async def about(desk: Desk) -> None:
    report = await desk.work(diagnostics(desk.workspace, desk.current, _facts_of_window()))
    dialog = Dialog(desk.front(), tr("EPP Console {version}", version=__version__), width=600)
    dialog.add_text(tr("Manages domains, hosts and contacts at any EPP registry."))
    dialog.add_text(tr("Its files are in {folder}.", folder=desk.workspace.home), "muted")
    dialog.add(_to_read(report, tr("Diagnostics"), height=11))
    dialog.add_text(tr("These diagnostics name no account, host, domain or secret."), "muted")

    def copy() -> None:
        desk.clipboard.copy(report)
        copying.setText(tr("Copied"))

    copying = button(tr("Copy diagnostics"), copy)
    dialog.add_side_button(copying)
    if bundled(_NOTICES).exists():  # only the bundle carries other people's code
        dialog.add_side_button(button(tr("Licences"), lambda: desk.start(_licences(desk))))
    dialog.cancel_button.setFocus()
    await dialog.ask()


async def _licences(desk: Desk) -> None:
    text = await desk.bridge.call(lambda: bundled(_NOTICES).read_text("utf-8"))
    dialog = Dialog(desk.front(), tr("Third-party licences"), width=720)
    dialog.add(_to_read(text, tr("Licences"), height=24))
    await dialog.ask()


def _to_read(text: str, name: str, height: int) -> QPlainTextEdit:
    view = named(lines(text, height=height), name)
    view.setReadOnly(True)
    return view


def _facts_of_window() -> dict[str, str]:
    screen = QGuiApplication.primaryScreen()
    size = f"{screen.size().width()}×{screen.size().height()}"
    return {
        "Qt": f"{qVersion()}, PySide6 {pyside_version}",
        "Screen": f"{QGuiApplication.platformName()}, {size} at {screen.devicePixelRatio():.0%}",
    }
