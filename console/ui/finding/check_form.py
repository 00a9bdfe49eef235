"""Checking whether names are free."""

from collections.abc import Sequence

from console.epp.names import both_forms, to_unicode
from console.epp.namespaces import Kind
from console.epp.results import Refused
from console.errors import InputError
from console.extension_loader import declared
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form
from console.ui.forms.parts import CheckPart
from console.ui.widgets.badges import Badge
from console.ui.widgets.basics import button
from console.ui.widgets.fields import choice, line
from console.ui.widgets.table import Cell, Column, Table
from console.ui.widgets.theme import Tone
from console.wording.objects import KIND_NAMES, script_warning
from console.workflows import user_input
from console.workflows.queries.availability import CheckedName, check
from console.workflows.queries.prices import describe_quote
from console.workflows.queries.search import MOST_NAMES
from console.workflows.user_input import name_reader


def _verdict(answer: CheckedName) -> Cell:
    if answer.failure:
        return Cell(badges=(Badge(tr("No answer"), Tone.BAD),))
    free = Badge(tr("Available"), Tone.GOOD)
    return Cell(badges=(free if answer.available else Badge(tr("Not available"), Tone.PLAIN),))


def _price(answer: CheckedName) -> Cell:
    if not answer.available or answer.quote is None or answer.quote.amount is None:
        return Cell()
    premium = answer.quote.is_premium
    return Cell(describe_quote(answer.quote), tr("For the first year"), "warn" if premium else None)


def _remark(answer: CheckedName) -> Cell:
    if isinstance(refusal := answer.failure, Refused):
        return Cell(refusal.response.explanation(), str(refusal), "bad")
    warning = script_warning(answer.name)
    cautions = (
        answer.available and answer.quote and answer.quote.is_premium and tr("Premium"),
        *answer.cautions,
        warning and tr("Mixed scripts"),
    )
    text = ", ".join(part for part in (answer.reason, *cautions) if part)
    return Cell(text, warning or text, "warn" if any(cautions) else "muted")


_COLUMNS = (
    Column(tr("Name"), "", 0, lambda answer: Cell(both_forms(answer.name), answer.name)),
    Column(tr("Availability"), "", 15, _verdict),
    Column(tr("Price"), "", 12, _price),
    Column(tr("Remark"), "", 25, _remark),
)


class CheckForm(Form):
    """Accepted when the user picks a name to register, create or look up."""

    def __init__(self, desk: Desk, account: Account, kind: Kind, names: Sequence[str]) -> None:
        title = tr("Check availability")
        super().__init__(desk, title, tr("Check"), cancel=tr("Close"), profile=account.profile)
        self.checked_kind = kind
        self._account = account
        kinds = {item.value: KIND_NAMES[item] for item in filter(account.features.has, Kind)}
        self._kind = choice(kinds, kind.value)
        self._names = line(placeholder=tr("One or more, separated by spaces or commas"))
        self._names.setMaxLength(1_000_000)
        self._names.setText(" ".join(map(to_unicode, names)))
        self.results = Table(tr("Results"), _COLUMNS)
        self._next = button(tr("Register…"), self.accept)
        fields = Fields()
        self._kind.setAccessibleName(tr("Kind"))
        fields.add(tr("Names"), self._names, self._kind)
        services = account.features.services
        self._parts: list[CheckPart] = [
            part(fields)
            for part in declared("forms", "CHECK_PART", services)
            if part.uri in services
        ]
        self.add(fields)
        self.body.addWidget(self.results, 100)
        self.add_side_button(self._next)
        self.results.selectionModel().selectionChanged.connect(self._offer_next)
        self.results.doubleClicked.connect(self._next.click)
        self._offer_next()
        self.resize(820, 520)
        self._names.setFocus()

    def check(self) -> None:
        self._typed()

    async def carry_out(self) -> bool:
        kind, names = self._typed()
        parts = self._parts if kind is Kind.DOMAIN else []
        extra = tuple(extension for part in parts for extension in part.for_checks())
        checked = await self.desk.work(check(self._account, kind, names, extra))
        for part in parts:
            await part.annotate(self.desk, self._account, checked)
        self.checked_kind = kind
        self.results.rows.show(list(checked.values()))
        self.results.selectRow(0)
        self._offer_next()
        return False

    def _typed(self) -> tuple[Kind, list[str]]:
        kind = Kind(self._kind.currentData())

        def parse(text: str) -> list[str]:
            if len(words := user_input.words(text)) > MOST_NAMES:
                raise InputError(tr("This checks at most {n:,} names at once.", n=MOST_NAMES))
            return list(
                dict.fromkeys(map(name_reader(self._account.features.registry, kind), words))
            )

        return kind, self.read(self._names, parse, tr("Type the names to check."))

    def _offer_next(self) -> None:
        answer: CheckedName | None = self.results.current_row()
        make = tr("Register…") if self.checked_kind is Kind.DOMAIN else tr("Create…")
        self._next.setText(make if answer is None or answer.available else tr("Look up"))
        may_make = not self._account.profile.read_only
        self._next.setVisible(answer is not None and (may_make or not answer.available))
