"""What stands above a list: its title and count, a filter, buttons, and a chip for each view."""

from collections.abc import Iterable, Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QButtonGroup, QLineEdit, QWidget

from console.i18n import tr
from console.ui.widgets.basics import (
    ActionButton,
    Notice,
    button,
    column,
    label,
    literal,
    named,
    row,
)
from console.ui.widgets.fields import line
from console.ui.widgets.icons import icon


class ListToolbar(QWidget):
    view_chosen = Signal(str)

    def __init__(self, title: str, views: Mapping[str, str], tools: Iterable[QAction]) -> None:
        super().__init__()
        self.count = named(label(role="muted"), tr("Count"))
        self.notice = Notice()
        self.filter = named(line(placeholder=tr("Filter")), tr("Filter"))
        self.filter.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.filter.setClearButtonEnabled(True)
        self.filter.setFixedWidth(160)
        self._chips = {
            view: button(text, partial(self.view_chosen.emit, view), "chip")
            for view, text in views.items()
        }
        self._extra_chip = button("", lambda: None, "chip")
        group = QButtonGroup(self)
        for chip in (*self._chips.values(), self._extra_chip):
            chip.setCheckable(True)
            group.addButton(chip)
        top = row(label(title, "title"), self.count, None, self.filter, *map(ActionButton, tools))
        self.chip_row = row(*self._chips.values(), self._extra_chip, None, spacing=2)
        self.setLayout(column(top, self.chip_row, self.notice, margins=(16, 14, 16, 6)))
        self.mark_view(next(iter(views)), "")

    def mark_view(self, view: str, description: str) -> None:
        """A view with no chip of its own gets one for now, with `description` on it."""
        self._extra_chip.setText(literal(description))
        self._extra_chip.setVisible(view not in self._chips)
        self._chips.get(view, self._extra_chip).setChecked(True)
