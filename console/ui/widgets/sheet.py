"""A page of facts under headings, drawn from plain values."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QScrollArea, QWidget

from console.ui.places import Place
from console.ui.theme import Tone
from console.ui.widgets.basics import Link, badge_label, column, label, tip
from console.ui.words import Badge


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


class SheetView(QScrollArea):
    def __init__(self, name: str, go: Callable[[Place], object], margin: int = 16) -> None:
        super().__init__()
        self._go = go
        self._margin = margin
        self._shown: tuple[Section, ...] | None = None
        self.setAccessibleName(name)
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_sections(self, sections: tuple[Section, ...]) -> None:
        if sections == self._shown:
            return
        self._shown = sections
        grid = QGridLayout()
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(6)
        grid.setColumnStretch(1, 1)
        for part in sections:
            if part.facts:
                self._add_section(grid, part)
        page = QWidget()
        page.setObjectName("sheet")
        page.setLayout(column(grid, None, margins=(self._margin, 0, self._margin, self._margin)))
        position = self.verticalScrollBar().value()
        if old := self.takeWidget():
            old.deleteLater()  # not at once: a click on one of its links may have brought us here
        self.setWidget(page)
        self.verticalScrollBar().setValue(position)

    def _add_section(self, grid: QGridLayout, part: Section) -> None:
        if part.title:
            heading = label(part.title, "heading")
            heading.setContentsMargins(0, 12, 0, 1)
            heading.setIndent(0)
            grid.addWidget(heading, grid.rowCount(), 0, 1, 2)
        for fact in part.facts:
            line, value = grid.rowCount(), self._value(fact)
            if not fact.label:
                grid.addWidget(value, line, 0, 1, 2)
                continue
            name = (
                badge_label(fact.label)
                if isinstance(fact.label, Badge)
                else label(fact.label, "muted")
            )
            grid.addWidget(name, line, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
            grid.addWidget(value, line, 1)

    def _value(self, fact: Fact) -> QWidget:
        value: QWidget
        if place := fact.place:
            value = Link(fact.text, lambda: self._go(place))
        else:
            value = label(fact.text, "muted" if fact.ink is Tone.PLAIN else "", wrap=True)
            value.setProperty("ink", fact.ink and fact.ink.value)
        value.setToolTip(tip(fact.tip))
        return value
