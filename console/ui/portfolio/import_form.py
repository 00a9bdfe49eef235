"""Importing a list, with a preview of what was understood."""

from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabWidget

from console.epp.names import both_forms
from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form, Unfinished
from console.ui.widgets.basics import label, named
from console.ui.widgets.fields import choice
from console.ui.widgets.table import Cell, Column, Table
from console.workflows.portfolio.files import CODE_PAGES
from console.workflows.portfolio.lists import Choices, DomainList, Doubt, read_list

_PREVIEWED = 1000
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
_REJECTED = (
    Column(tr("Line"), "", 8, lambda item: Cell(str(item[0]))),
    Column(tr("Reason"), "", 0, lambda item: Cell(item[1], item[1])),
)


class ImportForm(Form):
    waiting_text = tr("Importing…")

    def __init__(self, desk: Desk, account: Account, source: Path | str) -> None:
        what = source.name if isinstance(source, Path) else tr("the pasted list")
        super().__init__(
            desk, tr("Import {what}", what=what), tr("Import"), profile=account.profile
        )
        self.added = 0
        self.found: DomainList | None = None
        self._account, self._source, self._doubt = account, source, ""
        self._summary = label(wrap=True)
        self._fields = Fields()
        self._boxes = {key: choice({}) for key in _QUESTIONS}
        for key, box in self._boxes.items():
            self._fields.add(_QUESTIONS[key], box)
            self._fields.setRowVisible(box, False)
            box.currentIndexChanged.connect(self.read_again)
        self._understood, self._rejected = (
            Table(tr("Understood"), _UNDERSTOOD),
            Table(tr("Rejected"), _REJECTED),
        )
        self._tabs = named(QTabWidget(), tr("Preview"))
        self._tabs.addTab(self._understood, tr("Understood"))
        self._tabs.addTab(self._rejected, tr("Rejected"))
        self.add(self._summary)
        self.add(self._fields)
        self.body.addWidget(self._tabs, 100)
        self.resize(780, 560)
        self.read_again()

    def check(self) -> None:
        if self._doubt or not (self.found and self.found.domains):
            raise Unfinished(self._doubt or tr("There is nothing to import."))

    async def carry_out(self) -> bool:
        domains = self.found.domains if self.found else {}
        self.added = await self.desk.bridge.call(
            lambda: self._account.store.objects.add_domains(domains)
        )
        return True

    def read_again(self) -> None:
        self.desk.start(self._read_source(self._choices()), self)

    def _choices(self) -> Choices:
        return Choices(**{key: box.currentData() or "" for key, box in self._boxes.items()})

    async def _read_source(self, choices: Choices) -> None:
        self.found, self._doubt = None, tr("Reading…")
        self.show_error(None)
        self.recheck()
        try:
            outcome: DomainList | InputError = await self.desk.bridge.call(
                lambda: read_list(self._source, choices)
            )
        except InputError as error:
            outcome = error
        if choices == self._choices():
            self._take(outcome)
            self.recheck()

    def _take(self, outcome: DomainList | InputError) -> None:
        self.found, self._doubt = outcome if isinstance(outcome, DomainList) else None, ""
        self._show(self.found or DomainList())
        if isinstance(outcome, Doubt):
            self._doubt = tr("{question} Choose above.", question=outcome.message)
            self._offer(outcome.choice.replace("-", "_"), outcome.options, tr("Choose…"))
        elif isinstance(outcome, InputError):
            self.show_error(outcome)
        else:
            if len(outcome.columns) > 1:
                self._offer(
                    "note_column", outcome.columns, tr("A column with a heading such as “Note”")
                )
            if outcome.remarks:
                self._offer("encoding", CODE_PAGES, tr("As guessed"))

    def _offer(self, key: str, options: Sequence[str], blank: str) -> None:
        box = self._boxes[key]
        self._fields.setRowVisible(box, True)
        if not box.count():
            with QSignalBlocker(box):
                box.addItem(blank, "")
                for option in options:
                    box.addItem(option, option)

    def _show(self, found: DomainList) -> None:
        counts = tr(
            "Names: {n:,}. Duplicates: {twice:,}. Rejected rows: {bad:,}. Only names, notes "
            "and tags are kept; the rest comes from the registry.",
            n=len(found.domains),
            twice=found.duplicates,
            bad=len(found.rejected),
        )
        self._summary.setText(" ".join((counts, *found.remarks)))
        self._understood.rows.show(list(islice(found.domains.items(), _PREVIEWED)))
        self._rejected.rows.show(found.rejected)
        self._tabs.setTabText(1, tr("Rejected ({n:,})", n=len(found.rejected)))
