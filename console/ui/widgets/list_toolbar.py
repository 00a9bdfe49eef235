"""What stands above a list: its title and count, a filter, buttons, and a chip for each view."""

from collections.abc import Iterable, Mapping
from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QButtonGroup, QLineEdit, QMenu, QPushButton, QWidget

from console.i18n import tr
from console.ui.widgets.basics import (
    ActionButton,
    Notice,
    button,
    column,
    holding,
    label,
    literal,
    named,
    row,
    tip,
)
from console.ui.widgets.fields import line
from console.ui.widgets.icons import icon

_FILTER_WIDTH, _MARGIN, _GAP = 160, 16, 8
_LONGEST_CHIP = 116


class ListToolbar(QWidget):
    view_chosen = Signal(str)

    def __init__(self, title: str, views: Mapping[str, str], tools: Iterable[QAction]) -> None:
        super().__init__()
        self.count = named(label(role="muted"), tr("Count"))
        self.notice = Notice()
        self.filter = named(line(placeholder=tr("Filter")), tr("Filter"))
        self.filter.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.filter.setClearButtonEnabled(True)
        self.filter.setFixedWidth(_FILTER_WIDTH)
        self._chips = {
            view: button(text, partial(self.view_chosen.emit, view), "chip")
            for view, text in views.items()
        }
        self._extra_chip = button("", lambda: None, "chip")
        group = QButtonGroup(self)
        for chip in (*self._chips.values(), self._extra_chip):
            chip.setCheckable(True)
            group.addButton(chip)
        self._top = row(
            label(title, "title"), self.count, None, self.filter, *map(ActionButton, tools)
        )
        self.chip_row = row(*self._chips.values(), self._extra_chip, None, spacing=2)
        self._menu_row = row()
        self._menus = holding(self._menu_row)
        self.chip_row.addWidget(self._menus)
        self._spare_row = row(None, spacing=2)  # takes the filter and the menus in a small window
        self._is_narrow = False
        rows = (self._top, self.chip_row, self._spare_row, self.notice)
        self.setLayout(column(*rows, margins=(_MARGIN, 14, _MARGIN, 6)))
        self.mark_view(next(iter(views)), "")

    def mark_view(self, view: str, description: str) -> None:
        """A view with no chip of its own gets one for now, with `description` on it."""
        shown = self.fontMetrics().elidedText(
            description, Qt.TextElideMode.ElideRight, _LONGEST_CHIP
        )
        named(self._extra_chip, description).setText(literal(shown))
        self._extra_chip.setToolTip(tip(description))
        self._extra_chip.setVisible(view not in self._chips)
        self._chips.get(view, self._extra_chip).setChecked(True)

    def add_menu(self, text: str, menu: QMenu) -> None:
        opener = QPushButton(text)
        opener.setProperty("role", "menu")
        opener.setMenu(menu)
        self._menu_row.addWidget(opener)

    def minimumSizeHint(self) -> QSize:
        return QSize(self._width_needed(narrow=True), super().minimumSizeHint().height())

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._arrange(narrow=self.width() < self._width_needed(narrow=False))
        return super().event(event)

    def _width_needed(self, *, narrow: bool) -> int:
        change = self._is_narrow - narrow  # 1: the filter and the menus go back up
        menus = self._menus.minimumSizeHint().width() + self.chip_row.spacing()
        return 2 * _MARGIN + max(
            self._top.minimumSize().width() + change * (_FILTER_WIDTH + _GAP),
            self.chip_row.minimumSize().width() + change * menus,
        )

    def _arrange(self, *, narrow: bool) -> None:
        if narrow == self._is_narrow:
            return
        self._is_narrow = narrow
        for widget in (self.filter, self._menus):
            for layout in (self._top, self.chip_row, self._spare_row):
                layout.removeWidget(widget)
        if narrow:
            self._spare_row.insertWidget(0, self.filter)
        else:
            self._top.insertWidget(3, self.filter)
        (self._spare_row if narrow else self.chip_row).addWidget(self._menus)
