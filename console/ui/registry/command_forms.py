"""The forms of a registry's own commands."""

from dataclasses import replace

from console.epp.names import to_unicode
from console.epp.national.effects import EFFECTS
from console.epp.objects import ObjectInfo
from console.i18n import tr
from console.registries.model import Command
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.confirm import confirm
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form
from console.ui.forms.plan_form import PlanForm
from console.ui.forms.registry_fields import FieldInputs
from console.ui.widgets.basics import Notice
from console.ui.widgets.fields import line
from console.workflows import user_input
from console.workflows.national import answers
from console.workflows.national.commands import ask_own, plan_own_command
from console.workflows.plans.plan import Plan

_MOST_NAMED = 12
_ACCEPT = {
    "issue-code": tr("Get a code"),
    "revoke-code": tr("Revoke"),
    "schedule-delete": tr("Schedule"),
    "cancel-delete": tr("Keep the domain"),
    "reinstate": tr("Restore"),
    "undo-renew": tr("Undo"),
    "give-away": tr("Give away"),
    "take-over": tr("Take over"),
    "decline": tr("Decline"),
}


class _Inputs:
    """The command's own, after the name of its domain where none was selected."""

    def __init__(self, form: Form, account: Account, command: Command, name: str) -> None:
        self._form, self._name, fields = form, name, Fields()
        self._typed = (
            line(placeholder="name.example") if command.about == "domain" and not name else None
        )
        if command.help:
            form.add_text(command.help)
        if self._typed:
            fields.add(tr("Domain name"), self._typed)
        self.own = FieldInputs(form, account, fields, list(command.fields.values()))
        form.add(fields)

    def name(self) -> str:
        if self._typed is None:
            return self._name
        return self._form.read(self._typed, user_input.domain_name, tr("Type the name."))

    def focus(self) -> None:
        if self._typed:
            self._typed.setFocus()
        else:
            self.own.focus()


class CommandForm(PlanForm):
    def __init__(
        self, desk: Desk, account: Account, command: Command, name: str, held: ObjectInfo | None
    ) -> None:
        is_final = EFFECTS[command.does].is_final
        accept = _ACCEPT.get(command.does, tr("Send"))
        super().__init__(desk, account, _title(command, name), accept, danger=is_final, width=600)
        self._command, self._held = command, held
        self._case = Notice()
        self.add(self._case)
        self._inputs = _Inputs(self, account, command, name)
        (self.cancel_button if is_final else self.accept_button).setFocus()
        self._inputs.focus()

    def _tell_of_case(self, case: str) -> None:
        offers = [to_unicode(row.name) for row in self.account.store.transfers.in_case(case)]
        listed = ", ".join(offers[:_MOST_NAMED])
        if len(offers) > _MOST_NAMED:
            listed = tr("{names} and {n:,} more", names=listed, n=len(offers) - _MOST_NAMED)
        self._case.tell(
            tr("Your answer holds for all of case {id}: {names}.", id=case, names=listed)
        )

    def draft(self) -> Plan:
        self._inputs.own.show()
        if self._command.about == "case":
            self._tell_of_case(self._inputs.name())
        name, values = self._inputs.name(), self._inputs.own.values()
        plan = plan_own_command(self.account, self._command, name, values, self._held)
        advice = answers.advice_on((f for f in self._inputs.own.fields if f.key in values), values)
        return replace(plan, differences=tuple(advice))

    async def is_meant(self) -> bool:
        """Giving away is asked about on every profile. Production has a question of its own."""
        if self._command.does != "give-away" or self.account.profile.is_production:
            return True
        plan = plan_own_command(
            self.account, self._command, self._inputs.name(), self._inputs.own.values()
        )
        text = "\n".join(
            (*plan.differences, tr("It leaves your account, and you cannot take it back."))
        )
        return await confirm(
            self.desk, tr("{what}?", what=plan.summary), text, tr("Confirm"), danger=True
        )


class QueryForm(Form):
    def __init__(self, desk: Desk, account: Account, command: Command, name: str) -> None:
        super().__init__(
            desk,
            _title(command, name),
            tr("Ask"),
            cancel=tr("Close"),
            profile=account.profile,
            width=560,
        )
        self._account, self._command = account, command
        self._inputs = _Inputs(self, account, command, name)
        self._answer = Notice()
        self.add(self._answer)
        self._inputs.focus()

    def check(self) -> None:
        self._inputs.name()
        self._inputs.own.values()

    async def carry_out(self) -> bool:
        asked = ask_own(
            self._account, self._command, self._inputs.name(), self._inputs.own.values()
        )
        response = await self.desk.work(asked)
        facts = (fact for part in response.extension_data() for fact in part.facts())
        self._answer.tell(
            "\n".join(f"{title}: {text}" for title, text in facts) or response.explanation()
        )
        self.set_accept_text(tr("Ask again"))
        return False


def _title(command: Command, name: str) -> str:
    is_named = name and command.about == "domain"
    return (
        tr("{what}: {name}", what=command.label, name=to_unicode(name))
        if is_named
        else command.label
    )
