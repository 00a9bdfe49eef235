"""What the screen shows while an older store is upgraded, before there is a window."""

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication, QProgressBar, QWidget

from console.i18n import tr
from console.ui.widgets.basics import column, label, named


class Upgrading(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle(tr("EPP Console"))
        self.setFixedWidth(420)
        self._bar = named(QProgressBar(maximum=100), tr("Progress"))
        text = tr("Upgrading your data for this release, once. A backup is kept beside it.")
        self.setLayout(column(label(text, wrap=True), self._bar, spacing=14, margins=(20,) * 4))

    def show_progress(self, done: float) -> None:
        self._bar.setValue(round(100 * done))
        self.setVisible(done < 1)
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
