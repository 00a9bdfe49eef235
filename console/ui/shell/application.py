"""The life of the program with a window."""

import signal
import sys

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from console import __version__
from console.errors import ConsoleError
from console.garbage import collect_in_small_steps
from console.i18n import tr
from console.logs import start_logging
from console.paths import home
from console.store.seat import Seat, Wish
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog
from console.ui.profiles.opening import begin
from console.ui.shell.display import NO_WINDOW
from console.ui.shell.later_starts import LaterStarts
from console.ui.shell.window import Window
from console.ui.widgets import theme
from console.ui.widgets.icons import application_icon

_SIGNAL_CHECK_MS = 500


def run(application: QApplication, seat: Seat, wish: Wish) -> int:
    application.setApplicationName("EPP Console")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("epp-console")
    application.setWindowIcon(application_icon())
    start_logging(home())
    try:
        desk = Desk(home())
    except ConsoleError as error:
        return cannot_start(error)
    window = Window(desk)
    sys.excepthook = lambda kind, error, trace: desk.report(error)
    window.show()
    collect_in_small_steps()
    desk.start(begin(desk, wish.profile, practice=wish.practice))
    LaterStarts(seat, window)
    for quit_signal in (signal.SIGINT, signal.SIGTERM):
        signal.signal(quit_signal, lambda *_: QTimer.singleShot(0, window.close_with_dialogs))
    # Python sees a signal only while it runs.
    heartbeat = QTimer(window)
    heartbeat.timeout.connect(lambda: None)
    heartbeat.start(_SIGNAL_CHECK_MS)
    return application.exec()


def cannot_start(error: ConsoleError) -> int:
    print(f"epp-console: {error}", file=sys.stderr)
    theme.apply("system")
    dialog = Dialog(None, tr("EPP Console cannot start"), cancel=tr("Quit"))
    dialog.show_error(error)
    dialog.exec()
    return NO_WINDOW
