"""A bar chart whose bars are buttons, so that the keyboard and screen readers reach them."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QWidget

from console.i18n import tr
from console.records import dataclass
from console.ui.widgets import theme
from console.ui.widgets.basics import row, tip
from console.wording.times import month_text

Number = int | Decimal
_MONTHS = 12
_LEAST_BAR, _GAP = 36, 4


class Bar(QAbstractButton):
    def __init__(self, on_click: Callable[[], object]) -> None:
        super().__init__()
        self.is_chosen = False
        self._captions = ("", "")
        self._count: Number = 0
        self._range: tuple[Number, Number] = (0, 0)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.clicked.connect(lambda: on_click())

    def show_count(
        self, captions: tuple[str, str], count: Number, tallest: Number, deepest: Number = 0
    ) -> None:
        self._captions, self._count = captions, count
        self._range = (min(deepest, 0), max(tallest, 0))
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(32, 150)

    def minimumSizeHint(self) -> QSize:
        return QSize(24, 3 * self._line() + 2 * _GAP + _LEAST_BAR)

    def bar_rect(self) -> QRect:
        """A negative number hangs below the line on which the others stand."""
        (deepest, tallest), width = self._range, self.width()
        room = self._floor() - self._line() - _GAP
        scale = room / float(tallest - deepest or 1)
        zero = self._floor() + round(float(deepest) * scale)
        height = max(round(abs(float(self._count)) * scale), 2)
        return QRect(width // 5, zero if self._count < 0 else zero - height, width * 3 // 5, height)

    def paintEvent(self, event: QPaintEvent) -> None:
        line, width, bar = self._line(), self.width(), self.bar_rect()
        centred = Qt.AlignmentFlag.AlignCenter
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            if self.is_chosen or self.underMouse() or self.hasFocus():
                painter.setBrush(theme.colour("selection" if self.is_chosen else "hover"))
                painter.drawRoundedRect(self.rect(), 6, 6)
            ink = "good" if self._count < 0 else "accent" if self._count else "border"
            painter.setBrush(theme.colour(ink))
            painter.drawRoundedRect(bar, 3, 3)
            painter.setPen(theme.colour("text" if self._count else "faint"))
            painter.drawText(QRect(0, bar.top() - line, width, line), centred, self._figure())
            painter.setPen(theme.colour("muted"))
            for position, caption in enumerate(self._captions):
                top = self._floor() + _GAP + position * line
                painter.drawText(QRect(0, top, width, line), centred, caption)

    def _line(self) -> int:
        return self.fontMetrics().height() + 2

    def _floor(self) -> int:
        return self.height() - 2 * self._line() - _GAP

    def _figure(self) -> str:
        """As exact as the width allows."""
        count = Decimal(self._count)
        short = (
            tr("{n:,.1f}M", n=count / 1_000_000)
            if abs(count) >= 1_000_000
            else tr("{n:.0f}k", n=count / 1000)
        )
        texts = (f"{count:,}", f"{count:,.0f}", *[short] * (abs(count) >= 1000))
        fitting = (t for t in texts if self.fontMetrics().horizontalAdvance(t) <= self.width())
        return next(fitting, texts[-1])


@dataclass(frozen=True)
class MonthValue:
    month: str  # "2027-03"
    number: Number
    description: str


class MonthChart(QWidget):
    """Twelve months."""

    def __init__(self, on_click: Callable[[str], object]) -> None:
        super().__init__()
        self._on_click = on_click
        self._values: Sequence[MonthValue] = ()
        self._bars = [Bar(partial(self._clicked, position)) for position in range(_MONTHS)]
        self.setLayout(row(*self._bars, spacing=2))

    def show_months(self, values: Sequence[MonthValue], chosen: str = "") -> None:
        self._values = values
        numbers = [value.number for value in values]
        for bar, value in zip(self._bars, values, strict=True):
            name, year = month_text(value.month)
            has_year = value is values[0] or value.month.endswith("-01")
            bar.is_chosen = value.month == chosen
            bar.show_count((name, year * has_year), value.number, max(numbers), min(numbers))
            bar.setAccessibleName(f"{name} {year}")
            bar.setAccessibleDescription(value.description)
            bar.setToolTip(tip(value.description))

    def _clicked(self, position: int) -> None:
        if self._values:
            self._on_click(self._values[position].month)
