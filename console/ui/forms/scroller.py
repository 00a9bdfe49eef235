"""The body of a dialog: as high as its contents, and scrolling where the screen is lower."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLayout, QScrollArea, QWidget

from console.ui.widgets.basics import holding

_BESIDE_THE_BAR = 6


def room_for(dialog: QWidget) -> QSize:
    """The screen, less a title bar; or the window behind, where that spans more."""
    room = dialog.screen().availableSize() - QSize(16, 40)
    behind = dialog
    while parent := behind.parentWidget():
        behind = parent
    return room if behind is dialog else room.expandedTo(behind.size() - QSize(16, 40))


class Scroller(QScrollArea):
    """It asks its dialog for no height: the dialog adds `height_at` to its own."""

    def __init__(self, body: QLayout, on_change: Callable[[], None]) -> None:
        super().__init__()
        self._body = body
        self._on_change = on_change
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWidgetResizable(True)
        self.setWidget(page := holding(body))
        page.setAutoFillBackground(False)
        self.verticalScrollBar().rangeChanged.connect(
            lambda _, most: self.setViewportMargins(0, 0, _BESIDE_THE_BAR if most else 0, 0)
        )

    def height_at(self, width: int, *, preferred: bool) -> int:
        self._body.activate()
        if self.verticalScrollBar().maximum():  # the bar wraps more text, and so would keep itself
            width = min(width, self.viewport().width())
        if self._body.hasHeightForWidth():
            return max(self._body.totalHeightForWidth(width), self._body.minimumSize().height())
        return (self._body.sizeHint() if preferred else self._body.minimumSize()).height()

    def sizeHint(self) -> QSize:
        bar = self.verticalScrollBar().sizeHint().width()
        return QSize(self._body.minimumSize().width() + bar + _BESIDE_THE_BAR, 0)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """With nothing to scroll, the arrow keys are the dialog's."""
        if self.verticalScrollBar().maximum():
            super().keyPressEvent(event)
        else:
            event.ignore()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
            self._on_change()
        return super().event(event)
