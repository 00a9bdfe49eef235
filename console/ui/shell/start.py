"""A start of the program: it opens the window, or hands over to the one that is open."""

import contextlib
import gc
import os
import sys

from console.errors import ConsoleError
from console.paths import home
from console.store.seat import Seat, Wish
from console.ui.shell.display import NO_WINDOW, NoWindow, check_for_display, start_qt

_ANY_PROCESS = -1


def open_window(profile: str | None, *, practice: bool) -> int:
    wish = Wish(profile, practice, os.environ.get("XDG_ACTIVATION_TOKEN", ""))
    try:
        check_for_display()
        with contextlib.closing(Seat(home())) as seat:
            return _open(seat, wish)
    except NoWindow:
        return NO_WINDOW


def _open(seat: Seat, wish: Wish) -> int:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.AllowSetForegroundWindow(_ANY_PROCESS)
    obstacle = None
    try:
        if not seat.claim(wish):  # before Qt is loaded, so that a second start is quick
            return 0
    except ConsoleError as error:
        obstacle = error
    gc.disable()  # until the window stands: starting leaves no garbage
    application = start_qt()
    from console.ui.shell.application import cannot_start, run

    return cannot_start(obstacle) if obstacle else run(application, seat, wish)
