"""Starting Qt, or saying plainly why it cannot start."""

import builtins
import os
import sys
from typing import TYPE_CHECKING

from console.i18n import tr

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

NO_WINDOW = 2
_SCREEN_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


class NoWindow(Exception):
    """The reason has been printed."""


def check_for_display() -> None:
    if sys.platform == "linux" and not any(map(os.environ.get, _SCREEN_VARIABLES)):
        raise _give_up(tr("there is no display (DISPLAY and WAYLAND_DISPLAY are not set)"))


def start_qt() -> "QApplication":
    try:
        from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise _give_up(tr("a system library that Qt needs is missing ({why})", why=error)) from None
    # PySide's hook reads the source of every later import, for a feature that we do not use.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
    complaints: list[str] = []

    def hear(level: QtMsgType, context: QMessageLogContext, text: str) -> None:
        if level is not QtMsgType.QtFatalMsg:
            complaints.append(text)
            return
        # Qt aborts the process as soon as this returns.
        _give_up(complaints[0] if complaints else text)
        os._exit(NO_WINDOW)

    qInstallMessageHandler(hear)
    application = QApplication(["epp-console"])
    qInstallMessageHandler(None)
    return application


def _give_up(why: str) -> NoWindow:
    message = tr(
        "epp-console: the window cannot open: {why}.\n"
        "Start it from a desktop session. The commands of “epp-console --help” need no display.",
        why=why.rstrip("."),
    )
    print(message, file=sys.stderr, flush=True)
    return NoWindow()
