"""The clipboard, from which a secret disappears again."""

from PySide6.QtCore import QMimeData, QObject, QTimer
from PySide6.QtGui import QGuiApplication

_SECRET_MS = 60_000


class Clipboard(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._secret: str | None = None
        self.countdown = QTimer(self, singleShot=True, interval=_SECRET_MS)
        self.countdown.timeout.connect(self.clear_secret)

    def copy(self, text: str) -> None:
        QGuiApplication.clipboard().setText(text)

    def copy_secret(self, secret: str) -> None:
        data = QMimeData()
        data.setText(secret)
        # These ask the clipboard histories of KDE and Windows to leave it out.
        data.setData("x-kde-passwordManagerHint", b"secret")
        data.setData("ExcludeClipboardContentFromMonitorProcessing", b"1")
        QGuiApplication.clipboard().setMimeData(data)
        self._secret = secret
        self.countdown.start()

    def clear_secret(self) -> None:
        """What the user has copied since is left alone."""
        if self._secret is not None and QGuiApplication.clipboard().text() == self._secret:
            QGuiApplication.clipboard().clear()
        self._secret = None
