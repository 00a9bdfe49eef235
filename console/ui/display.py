"""Starting Qt, or saying plainly why it cannot start."""

import contextlib
import gc
import os
import sys

from console.errors import ConsoleError
from console.i18n import tr
from console.paths import home
from console.store.seat import Seat, Wish

_NO_WINDOW = 2
_ANY_PROCESS = -1
_SCREEN_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


def open_window(profile: str | None, *, practice: bool) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, _SCREEN_VARIABLES)):
        return _give_up(tr("there is no display (DISPLAY and WAYLAND_DISPLAY are not set)"))
    seat = Seat(home())
    wish = Wish(profile, practice, os.environ.get("XDG_ACTIVATION_TOKEN", ""))
    _let_another_process_come_forward()
    try:
        if not seat.claim(wish):
            return 0
    except ConsoleError as error:
        print(f"epp-console: {error}", file=sys.stderr)
        return _NO_WINDOW
    with contextlib.closing(seat):
        return _start_qt(seat, wish)


def _let_another_process_come_forward() -> None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.AllowSetForegroundWindow(_ANY_PROCESS)


def _start_qt(seat: Seat, wish: Wish) -> int:
    gc.disable()  # until the window stands: starting leaves no garbage
    try:
        from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        return _give_up(tr("a system library that Qt needs is missing ({why})", why=error))
    complaints: list[str] = []

    def hear(level: QtMsgType, context: QMessageLogContext, text: str) -> None:
        if level is not QtMsgType.QtFatalMsg:
            complaints.append(text)
            return
        # Qt aborts the process as soon as this returns.
        os._exit(_give_up(complaints[0] if complaints else text))

    qInstallMessageHandler(hear)
    application = QApplication(["epp-console"])
    qInstallMessageHandler(None)
    from console.ui.application import run

    return run(application, seat, wish)


def _give_up(why: str) -> int:
    message = tr(
        "epp-console: the window cannot open: {why}.\n"
        "Start it from a desktop session. The commands of “epp-console --help” need no display.",
        why=why.rstrip("."),
    )
    print(message, file=sys.stderr, flush=True)
    return _NO_WINDOW
