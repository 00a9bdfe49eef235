"""A trademark claim on a new name, and the notice that the registrant accepted."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QLineEdit

from console.epp.results import Refused
from console.errors import ProtocolError
from console.extensions.claims.wire import URI, AcceptNotices, Claim, ClaimKey, Notice
from console.extensions.claims.workflows import find_claims, mark_claimed
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.parts import CheckPart, FormPart
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import label
from console.ui.widgets.fields import line
from console.workflows import user_input
from console.workflows.plans.plan import Plan
from console.workflows.queries.availability import CheckedName

_MOST_VALIDATORS = 2


class ClaimsPart(FormPart):
    uris = (URI,)
    tab = tr("Claims")

    def __init__(self, form: PlanForm, fields: Fields) -> None:
        super().__init__(form, fields)
        self._fields = fields
        self._name = ""
        self._finding = label(wrap=True)
        fields.addRow(self._finding)
        self._inputs = [self._add_notice(number) for number in range(_MOST_VALIDATORS)]

    def _add_notice(self, number: int) -> tuple[QLineEdit, ...]:
        titles = (tr("Notice ID"), tr("Valid until (UTC)"), tr("Accepted at (UTC)"))
        inputs = (line(), *(line(placeholder="2030-01-31 14:05") for _ in titles[1:]))
        for title, field in zip(titles, inputs, strict=True):
            self._fields.add(f"{title} {number + 1}" if number else title, field)
        return inputs

    def clear(self) -> None:
        self._name = self.form.typed_name()
        self._show_notices(len(self._keys()))

    def applies_to(self, name: str) -> bool:
        return bool(self.answers.get(name))

    def forget_answers(self) -> None:
        """A claim that was found stays, with the notice that the refusal may be about."""
        self.answers = {name: claim for name, claim in self.answers.items() if claim}

    def _keys(self) -> tuple[ClaimKey, ...]:
        claim: Claim | None = self.answers.get(self._name)
        return (claim.keys or (ClaimKey("", None),)) if claim else ()

    def _show_notices(self, count: int) -> None:
        for position, inputs in enumerate(self._inputs):
            for field in inputs:
                self._fields.setRowVisible(field, position < count)

    def question(self, plan: Plan) -> str:
        return plan.name

    async def ask(self, question: Any) -> bool:
        try:
            found = await self.form.desk.work(find_claims(self.form.account, (question,)))
        except (Refused, ProtocolError):
            found = {}  # no claims period is running
        self.answers[question] = found.get(question)
        return question in found

    def amend(self, plan: Plan) -> Plan:
        keys = self._keys()
        self._finding.setText(
            tr(
                "A trademark is claimed for this name. Fetch its notice from the clearinghouse, "
                "have the registrant accept it, and enter it here.\nClaim key: {keys}",
                keys=", ".join(key.key for key in keys),
            )
        )
        missing = tr("A trademark is claimed for this name. Fill in the Claims tab.")
        notices = (
            Notice(
                self.form.read(name, str.strip, missing),
                key.validator,
                self.form.read(until, user_input.moment, missing),
                self.form.read(accepted, user_input.moment, missing),
            )
            for key, (name, until, accepted) in zip(keys, self._inputs, strict=False)
        )
        return plan.extended(AcceptNotices(tuple(notices)))


class _ClaimsInCheck(CheckPart):
    uri = URI

    def __init__(self, fields: Fields) -> None:
        self._wanted = QCheckBox(tr("Also look for trademark claims"))
        fields.add("", self._wanted)

    async def annotate(self, desk: Desk, account: Account, checked: dict[str, CheckedName]) -> None:
        if self._wanted.isChecked():
            await desk.work(mark_claimed(account, checked))


FORM_PART, CHECK_PART = ClaimsPart, _ClaimsInCheck
