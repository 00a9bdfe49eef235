"""The open window answers a later start of the program."""

import os

from PySide6.QtCore import QFileSystemWatcher, Qt, QTimer
from PySide6.QtWidgets import QApplication

from console.store.seat import Seat
from console.ui.profiles.opening import begin
from console.ui.shell.window import Window


class LaterStarts(QFileSystemWatcher):
    def __init__(self, seat: Seat, window: Window) -> None:
        super().__init__(window)
        self._seat = seat
        self._window = window
        self.addPath(str(seat.folder))
        self.directoryChanged.connect(self._answer)
        QTimer.singleShot(0, self, self._answer)  # those that came while this one was starting

    def _answer(self) -> None:
        window, desk = self._window, self._window.desk
        if not window.isEnabled():  # it is quitting, and the later start takes over
            return
        for wish in self._seat.wishes():
            if wish.activation_token:
                os.environ["XDG_ACTIVATION_TOKEN"] = wish.activation_token
            window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
            window.raise_()
            dialog = QApplication.activeModalWidget()
            (dialog or window).activateWindow()
            # A form must not find another registry behind it than the one it was opened for.
            if (wish.profile or wish.practice) and not dialog:
                desk.start(begin(desk, wish.profile, practice=wish.practice))
