"""Importing a list, with a preview of what was understood."""

from collections.abc import Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QTabWidget

from console.epp.names import both_forms
from console.errors import InputError
from console.i18n import tr, tr_count
from console.safety.account import Account
from console.store.remarks import Remarks
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form, Unfinished
from console.ui.widgets.basics import Notice, holding, label, literal, named
from console.ui.widgets.fields import choice
from console.ui.widgets.table import Cell, Column, Table
from console.ui.widgets.theme import Tone
from console.workflows.portfolio.files import CODE_PAGES
from console.workflows.portfolio.importing import Import, prepare
from console.workflows.portfolio.lists import Choices, Doubt

_PREVIEWED = 1000
_TICKS_A_ROW = 4
_QUESTIONS = {
    "sheet": tr("Sheet"),
    "encoding": tr("Code page"),
    "column": tr("Names from"),
    "note_column": tr("Notes from"),
}
_UNDERSTOOD = (
    Column(tr("Name"), "", 0, lambda item: Cell(both_forms(item[0]))),
    Column(tr("Note"), "", 28, lambda item: Cell(item[1].note, item[1].note)),
    Column(tr("Tags"), "", 16, lambda item: Cell(", ".join(item[1].tags))),
)
_OVERWRITTEN = (
    Column(tr("Name"), "", 0, lambda item: Cell(both_forms(item[0]))),
    Column(tr("Field"), "", 14, lambda item: Cell(item[1], item[1])),
    Column(tr("Now"), "", 22, lambda item: Cell(item[2], item[2])),
    Column(tr("After the import"), "", 22, lambda item: Cell(item[3], item[3])),
)
_REJECTED = (
    Column(tr("Line"), "", 8, lambda item: Cell(str(item[0]))),
    Column(tr("Reason"), "", 0, lambda item: Cell(item[1], item[1])),
)


def _field_cell(heading: str, item: tuple[str, Remarks]) -> Cell:
    return Cell(item[1].field(heading), item[1].field(heading))


class ImportForm(Form):
    waiting_text = tr("Importing…")

    def __init__(self, desk: Desk, account: Account, source: Path | str) -> None:
        what = source.name if isinstance(source, Path) else tr("the pasted list")
        super().__init__(
            desk, tr("Import {what}", what=what), tr("Import"), profile=account.profile
        )
        self.added = 0
        self.sheet = Import()
        self._account, self._source, self._doubt = account, source, ""
        self._summary = label(wrap=True)
        self._notices = Notice()
        self._ticks: dict[str, QCheckBox] = {}
        self._tick_grid = QGridLayout()
        self._tick_grid.setContentsMargins(0, 6, 0, 0)
        self._tick_grid.setColumnStretch(_TICKS_A_ROW, 1)
        self._tick_grid.setHorizontalSpacing(16)
        self._tick_area = holding(self._tick_grid)
        self._fields = Fields()
        self._boxes = {key: choice({}) for key in _QUESTIONS}
        for key, box in self._boxes.items():
            self._fields.add(_QUESTIONS[key], box)
            self._fields.setRowVisible(box, False)
            box.currentIndexChanged.connect(self.read_again)
        self._fields.add(tr("Keep as fields"), self._tick_area)
        self._fields.setRowVisible(self._tick_area, False)
        self._overwritten = Table(tr("Overwritten"), _OVERWRITTEN)
        self._understood, self._rejected = (
            Table(tr("Understood"), _UNDERSTOOD),
            Table(tr("Rejected"), _REJECTED),
        )
        self._tabs = named(QTabWidget(), tr("Preview"))
        self._tabs.addTab(self._understood, tr("Understood"))
        self._tabs.addTab(self._rejected, tr("Rejected"))
        self._tabs.addTab(self._overwritten, tr("Overwritten"))
        self.add(self._summary)
        self.add(self._notices)
        self.add(self._fields)
        self.body.addWidget(self._tabs, 100)
        self.resize(780, 560)
        self.read_again()

    def check(self) -> None:
        if self._doubt or not self.sheet.found.domains:
            raise Unfinished(self._doubt or tr("There is nothing to import."))

    async def carry_out(self) -> bool:
        self.added = await self.desk.bridge.call(partial(self.sheet.carry_out, self._account))
        return True

    def read_again(self) -> None:
        self.desk.start(self._read_source(self._choices(), self._unticked()), self)

    def _choices(self) -> Choices:
        return Choices(**{key: box.currentData() or "" for key, box in self._boxes.items()})

    def _unticked(self) -> set[str]:
        return {heading for heading, tick in self._ticks.items() if not tick.isChecked()}

    async def _read_source(self, choices: Choices, unticked: set[str]) -> None:
        self._doubt = tr("Reading…")
        self.show_error(None)
        self.recheck()
        try:
            outcome: Import | InputError = await self.desk.bridge.call(
                lambda: prepare(self._account, self._source, choices, unticked)
            )
        except InputError as error:
            outcome = error
        if (choices, unticked) == (self._choices(), self._unticked()):
            self._take(outcome)
            self.recheck()

    def _take(self, outcome: Import | InputError) -> None:
        self.sheet, self._doubt = outcome if isinstance(outcome, Import) else Import(), ""
        self._offer_fields(self.sheet.headings)
        self._show(self.sheet)
        if isinstance(outcome, Doubt):
            self._doubt = tr("{question} Choose above.", question=outcome.message)
            self._offer(outcome.choice.replace("-", "_"), outcome.options, tr("Choose…"))
        elif isinstance(outcome, InputError):
            self.show_error(outcome)
        else:
            if len(outcome.found.columns) > 1:
                self._offer(
                    "note_column",
                    outcome.found.columns,
                    tr("A column with a heading such as “Note”"),
                )
            if outcome.found.remarks:
                self._offer("encoding", CODE_PAGES, tr("As guessed"))

    def _offer(self, key: str, options: Sequence[str], blank: str) -> None:
        box = self._boxes[key]
        self._fields.setRowVisible(box, True)
        if not box.count():
            with QSignalBlocker(box):
                box.addItem(blank, "")
                for option in options:
                    box.addItem(option, option)

    def _offer_fields(self, headings: Sequence[str]) -> None:
        for tick in self._ticks.values():
            self._tick_grid.removeWidget(tick)
        for place, heading in enumerate(headings):
            if heading not in self._ticks:
                shown = self.fontMetrics().elidedText(heading, Qt.TextElideMode.ElideRight, 130)
                tick = self._ticks[heading] = named(QCheckBox(literal(shown)), heading)
                tick.setChecked(True)
                tick.toggled.connect(self.read_again)
            self._tick_grid.addWidget(self._ticks[heading], *divmod(place, _TICKS_A_ROW))
        for heading, tick in self._ticks.items():
            tick.setVisible(heading in headings)
        self._fields.setRowVisible(self._tick_area, bool(headings))

    def _show(self, sheet: Import) -> None:
        found, lost = sheet.found, sheet.overwrites.counts.total()
        counts = tr(
            "Names: {n:,}. Duplicates: {twice:,}. Rejected rows: {bad:,}. An empty cell erases "
            "nothing.",
            n=len(found.domains),
            twice=found.duplicates,
            bad=len(found.rejected),
        )
        self._summary.setText(" ".join((counts, *found.remarks)))
        warning = tr_count(
            "{n} value would be overwritten ({which}).",
            "{n} values would be overwritten ({which}).",
            lost,
            which=sheet.overwrites_in_words(),
        )
        self._notices.tell(" ".join([warning] * bool(lost) + sheet.notices), Tone.WARN)
        self._overwritten.rows.show(sheet.overwrites.examples)
        self._tabs.setTabText(2, tr("Overwritten ({n:,})", n=lost))
        fields = [
            Column(heading, "", max(len(heading), 18), partial(_field_cell, heading))
            for heading in sheet.headings
            if heading not in self._unticked()
        ]
        name, *remarks = _UNDERSTOOD
        if fields:  # they need the room more than an empty column does
            keys = ("note", "tags")
            remarks = [
                column for key, column in zip(keys, remarks, strict=True) if key in found.kept
            ]
        self._understood.set_columns((name, *fields, *remarks))
        self._understood.rows.show(list(islice(found.domains.items(), _PREVIEWED)))
        self._rejected.rows.show(found.rejected)
        self._tabs.setTabText(1, tr("Rejected ({n:,})", n=len(found.rejected)))
