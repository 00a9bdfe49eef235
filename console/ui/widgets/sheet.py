"""A page of facts under headings, drawn from plain values."""

import re
import textwrap
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QLayout, QScrollArea, QWidget

from console.records import dataclass
from console.ui.widgets.badges import Badge
from console.ui.widgets.basics import Link, badge_label, column, holding, label, row, tip
from console.ui.widgets.places import Place
from console.ui.widgets.theme import Tone

_LABEL_CHARACTERS = 17


@dataclass(frozen=True)
class Fact:
    label: str | Badge
    text: str
    tip: str = ""
    place: Place | None = None
    ink: Tone | None = None


@dataclass(frozen=True)
class Section:
    title: str
    facts: tuple[Fact, ...]


def section(title: str, *facts: Fact | None, empty: str = "") -> Section:
    """Facts with nothing to say are left out; a section with none says `empty`, or goes too."""
    kept = tuple(fact for fact in facts if fact and (fact.text or isinstance(fact.label, Badge)))
    return Section(title, kept or ((Fact("", empty, ink=Tone.PLAIN),) if empty else ()))


def _breakable(text: str) -> str:
    """A digest or a key has no spaces to wrap at; in a DS record, added ones do no harm."""
    return re.sub(r"[\w+/=]{40,}", lambda run: " ".join(textwrap.wrap(run[0], 32)), text)


class SheetView(QScrollArea):
    def __init__(self, name: str, go: Callable[[Place], object], margin: int = 16) -> None:
        super().__init__()
        self._go = go
        self._margin = margin
        self._shown: tuple[Section, ...] | None = None
        self._page: QWidget | None = None
        self._pages = column(spacing=0)
        self._holder = holding(self._pages)
        self._holder.setObjectName("sheet")
        self.setWidget(self._holder)
        self.setAccessibleName(name)
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_sections(self, sections: tuple[Section, ...]) -> None:
        if sections == self._shown:
            return
        self._shown = sections
        parts = (self._section(part) for part in sections if part.facts)
        # It gets its parent first and keeps it: a new one has every widget in it styled again.
        old, self._page = self._page, QWidget(self._holder)
        margins = (self._margin, 12, self._margin, self._margin)
        self._page.setLayout(column(*parts, None, spacing=18, margins=margins))
        if old:
            old.hide()
            old.deleteLater()  # not at once: a click on one of its links may have brought us here
        self._pages.addWidget(self._page)
        self._page.show()

    def _section(self, part: Section) -> QLayout:
        grid = QGridLayout()
        grid.setHorizontalSpacing(12)
        grid.setVerticalSpacing(6)
        grid.setColumnStretch(1, 1)
        for line, fact in enumerate(part.facts):
            value = self._value(fact)
            cell = row(value, None) if fact.place else row(value)
            if not fact.label:
                grid.addLayout(cell, line, 0, 1, 2)
                continue
            if isinstance(fact.label, Badge):
                name = badge_label(fact.label)
                cell.setContentsMargins(0, 2, 0, 0)
            else:
                name = label(fact.label, "muted")
                name.setMinimumWidth(self.fontMetrics().averageCharWidth() * _LABEL_CHARACTERS)
            grid.addWidget(name, line, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
            grid.addLayout(cell, line, 1)
        return column(label(part.title, "heading"), grid, spacing=7)

    def _value(self, fact: Fact) -> QWidget:
        value: Link | QLabel
        if place := fact.place:
            value = Link(fact.text, lambda: self._go(place))
        else:
            value = label(
                _breakable(fact.text), "muted" if fact.ink is Tone.PLAIN else "", wrap=True
            )
            value.setAlignment(Qt.AlignmentFlag.AlignTop)
            value.setProperty("ink", fact.ink and fact.ink.value)
        value.setToolTip(tip(fact.tip))
        return value
