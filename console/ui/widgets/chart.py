"""A bar chart whose bars are buttons, so that the keyboard and screen readers reach them."""

from collections.abc import Callable

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from console.ui.widgets import theme


class Bar(QAbstractButton):
    def __init__(self, on_click: Callable[[], object]) -> None:
        super().__init__()
        self._captions = ("", "")
        self._count = self._tallest = 0
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.clicked.connect(lambda: on_click())

    def show_count(self, captions: tuple[str, str], count: int, tallest: int) -> None:
        self._captions, self._count, self._tallest = captions, count, tallest
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(32, 150)

    def paintEvent(self, event: QPaintEvent) -> None:
        line, width = self.fontMetrics().height() + 2, self.width()
        floor = self.height() - 2 * line - 4
        height = max(round((floor - line - 4) * self._count / max(self._tallest, 1)), 2)
        centred = Qt.AlignmentFlag.AlignCenter
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            if self.underMouse() or self.hasFocus():
                painter.setBrush(theme.colour("hover"))
                painter.drawRoundedRect(self.rect(), 6, 6)
            painter.setBrush(theme.colour("accent" if self._count else "border"))
            painter.drawRoundedRect(QRect(width // 5, floor - height, width * 3 // 5, height), 3, 3)
            painter.setPen(theme.colour("text" if self._count else "faint"))
            painter.drawText(
                QRect(0, floor - height - line, width, line), centred, f"{self._count:,}"
            )
            painter.setPen(theme.colour("muted"))
            for position, caption in enumerate(self._captions):
                painter.drawText(
                    QRect(0, floor + 4 + position * line, width, line), centred, caption
                )
