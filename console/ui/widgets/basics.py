"""Labels, buttons and layouts. Every text here is plain, whoever wrote it."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from console.ui.widgets.badges import Badge
from console.ui.widgets.theme import Tone

W = TypeVar("W", bound=QWidget)
Item = QWidget | QLayout | None  # None stretches


def tip(text: str) -> str:
    """Qt guesses whether a tooltip is rich text, so make it rich and escape it."""
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>" if text else ""


def literal(text: str) -> str:
    """For buttons and menus, where & would mark a shortcut."""
    return text.replace("&", "&&")


def named(widget: W, name: str) -> W:
    widget.setAccessibleName(name)
    return widget


def restyle(widget: QWidget, key: str, value: object) -> None:
    if widget.property(key) != value:
        widget.setProperty(key, value)
        for styled in (widget, *widget.findChildren(QLabel)):
            styled.style().unpolish(styled)
            styled.style().polish(styled)


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setIndent(0)
    widget.setProperty("role", role)
    if wrap:
        widget.setWordWrap(True)
        widget.setMinimumWidth(1)  # one long word must not widen the window
        widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return widget


def badge_label(badge: Badge) -> QLabel:
    widget = label(badge.text, "badge")
    widget.setProperty("tone", badge.tone.value)
    widget.setToolTip(tip(badge.tip))
    widget.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
    return widget


def button(text: str, on_click: Callable[[], object], role: str = "") -> QPushButton:
    widget = QPushButton(literal(text))
    widget.setProperty("role", role)
    widget.setAutoDefault(True)  # Enter presses the button that has the focus
    widget.clicked.connect(lambda: on_click())
    return widget


class Link(QPushButton):
    """Shortened with an ellipsis where it does not fit."""

    def __init__(self, text: str, on_click: Callable[[], object]) -> None:
        super().__init__()
        self.setProperty("role", "link")
        self.setAutoDefault(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.clicked.connect(lambda: on_click())
        self.set_text(text)

    def set_text(self, text: str) -> None:
        self.setAccessibleName(text)
        self.setText(literal(text))
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(metrics.horizontalAdvance(self.accessibleName()) + 4, metrics.height())

    def minimumSizeHint(self) -> QSize:
        return QSize(24, self.fontMetrics().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        mode = Qt.TextElideMode.ElideRight
        self.setText(
            literal(self.fontMetrics().elidedText(self.accessibleName(), mode, self.width()))
        )


class ActionButton(QPushButton):
    def __init__(self, action: QAction, role: str = "", *, stays: bool = False) -> None:
        """One that `stays` is only disabled while its action is hidden, so its row never jumps."""
        super().__init__()
        self._stays = stays
        self._lent_focus = False
        self._action = action
        self.setProperty("role", role)
        self.setAutoDefault(True)
        self.clicked.connect(action.trigger)
        action.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self.setText(literal(self._action.iconText()))
        self._enable(self._action.isEnabled())
        self.setToolTip(tip(self._action.statusTip()))
        self.setAccessibleDescription(self._action.statusTip())
        # Showing a widget that has no parent yet would open it as a window.
        if not self._stays and (self.parentWidget() or not self._action.isVisible()):
            self.setVisible(self._action.isVisible())

    def _enable(self, is_enabled: bool) -> None:
        """Qt would pass the focus on to the next button, where a stray key runs another action."""
        holder, focused = self.parentWidget(), self.window().focusWidget()
        if holder and not is_enabled and focused is self:
            holder.setFocus()
            self._lent_focus = True
        self.setEnabled(is_enabled)
        if is_enabled and self._lent_focus:
            self._lent_focus = False
            if focused is holder:
                self.setFocus()


class Notice(QFrame):
    """A tinted message, hidden while it has no text."""

    def __init__(self, text: str = "", tone: Tone = Tone.INFO, *extras: QWidget) -> None:
        super().__init__()
        self.setProperty("role", "notice")
        self._label = label(wrap=True)
        layout = row(self._label, *extras, margins=(12, 9, 12, 9))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.tell(text, tone)

    def tell(self, text: str, tone: Tone = Tone.INFO) -> None:
        self._label.setText(text)
        restyle(self, "tone", tone.value)
        if self.parentWidget() or not text:
            self.setVisible(bool(text))


def row(*items: Item, spacing: int = 8, margins: tuple[int, ...] = (0, 0, 0, 0)) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, spacing, margins)


def column(*items: Item, spacing: int = 8, margins: tuple[int, ...] = (0, 0, 0, 0)) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, spacing, margins)


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def empty_out(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def _filled(
    layout: QBoxLayout, items: tuple[Item, ...], spacing: int, margins: tuple[int, ...]
) -> QBoxLayout:
    layout.setSpacing(spacing)
    layout.setContentsMargins(*margins)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def card(layout: QLayout) -> QWidget:
    frame = QFrame()
    frame.setProperty("role", "card")
    frame.setLayout(layout)
    return frame
