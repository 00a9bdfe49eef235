"""Desktop notifications."""

import html
import shutil

from PySide6.QtCore import QObject, QProcess, QTimer
from PySide6.QtWidgets import QApplication, QSystemTrayIcon, QWidget

from console.ui.widgets.icons import application_icon

_QUIET_MS = 10_000  # a drained queue is one piece of news, not hundreds


class Notifier(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._tray: QSystemTrayIcon | None = None
        self.quiet_time = QTimer(self, singleShot=True, interval=_QUIET_MS)

    def notify(self, title: str, text: str) -> None:
        if self.quiet_time.isActive():
            return
        self.quiet_time.start()
        QApplication.alert(self._window)
        # Linux desktops read markup in a notification, and many have no tray.
        if program := shutil.which("notify-send"):
            arguments = ["--app-name=EPP Console", "--", title, html.escape(text, quote=False)]
            QProcess.startDetached(program, arguments)
        elif QSystemTrayIcon.isSystemTrayAvailable():
            self._tray = self._tray or QSystemTrayIcon(application_icon(), self)
            self._tray.show()
            self._tray.showMessage(title, text.replace("<", "‹").replace(">", "›"))
