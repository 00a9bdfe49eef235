""".au eligibility: on a new domain, as a correction, and for a new registrant."""

from dataclasses import replace

from PySide6.QtWidgets import QSpinBox

from console.epp.domain import Domain
from console.epp.names import to_unicode
from console.epp.response import Response
from console.extensions.auext.wire import URI, Eligibility, Identifier, SetEligibility
from console.extensions.auext.workflows import plan_registrant_transfer
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.desk.selection import fresh_response
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form, Unfinished
from console.ui.forms.parts import FormPart
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import named
from console.ui.widgets.fields import PeriodField, Picker, line
from console.workflows.domains import plan_extension_update
from console.workflows.plans.plan import NothingToChange, Plan
from console.workflows.user_input import tidy

# Version 1.1 allowed only these; 1.2 takes any text, so they are suggestions.
_ELIGIBILITY_TYPES = (
    "Charity;Child Care Centre;Citizen/Resident;Club;Commercial Statutory Body;Company;"
    "Government School;Higher Education Institution;Incorporated Association;Industry Body;"
    "National Body;Non-Government School;Non-profit Organisation;Other;Partnership;"
    "Pending TM Owner;Political Party;Pre-school;Registered Business;Religious/Church Group;"
    "Research Organisation;Sole Trader;Trade Union;Trademark Owner;Training Organisation"
)
_REGISTRANT_IDS = "ABN;ACN;OTHER"
_ELIGIBILITY_IDS = "ABN;ACN;TM;OTHER;ACT BN;NSW BN;NT BN;QLD BN;SA BN;TAS BN;VIC BN;WA BN"
_BLANK = Eligibility(registrant_name="", eligibility_type="", policy_reason=1)


def _picker(suggestions: str, value: str) -> Picker:
    picker = Picker({item: item for item in suggestions.split(";")}, tidy)
    picker.set_value(value)
    return picker


class _IdentifierInput:
    def __init__(self, fields: Fields, title: str, types: str, held: Identifier | None) -> None:
        self._title = title
        self._value = line(held.value if held else "")
        self._type = named(_picker(types, held.type if held else ""), tr("Type of {id}", id=title))
        fields.add(title, self._value, self._type)

    def value(self) -> Identifier | None:
        value, kind = tidy(self._value.text()), tidy(self._type.currentText())
        if value and not kind:
            raise Unfinished(tr("Pick the type of the {id}.", id=self._title))
        return Identifier(kind, value) if value else None


class _EligibilityInputs:
    def __init__(self, form: Form, fields: Fields, held: Eligibility) -> None:
        self._form = form
        self.name = line(held.registrant_name)
        fields.add(tr("Legal name"), self.name)
        self._id = _IdentifierInput(
            fields, tr("Registrant's ID"), _REGISTRANT_IDS, held.registrant_id
        )
        self._type = _picker(_ELIGIBILITY_TYPES, held.eligibility_type)
        fields.add(tr("Eligible as"), self._type)
        self._other_name = line(
            held.eligibility_name or "", tr("A business name or trade mark, if any")
        )
        fields.add(tr("Eligibility name"), self._other_name)
        self._other_id = _IdentifierInput(
            fields, tr("Eligibility ID"), _ELIGIBILITY_IDS, held.eligibility_id
        )
        self._reason = QSpinBox(minimum=1, maximum=999, value=held.policy_reason or 1)
        self._reason.setMaximumWidth(100)
        fields.add(tr("Policy reason"), self._reason)

    def value(self) -> Eligibility:
        missing = tr(".au eligibility needs the legal name, and what it is eligible as.")
        return Eligibility(
            registrant_name=self._form.read(self.name, tidy, missing),
            registrant_id=self._id.value(),
            eligibility_type=self._form.read(self._type, tidy, missing),
            eligibility_name=tidy(self._other_name.text()) or None,
            eligibility_id=self._other_id.value(),
            policy_reason=self._reason.value(),
        )


class EligibilityPart(FormPart):
    uris = (URI,)
    tab = tr(".au")

    def __init__(self, form: PlanForm, fields: Fields) -> None:
        super().__init__(form, fields)
        self._inputs = _EligibilityInputs(form, fields, _BLANK)

    def applies_to(self, name: str) -> bool:
        return name.endswith(".au")

    def amend(self, plan: Plan) -> Plan:
        return plan.extended(SetEligibility(self._inputs.value()))


class _EligibilityForm(PlanForm):
    def __init__(self, desk: Desk, account: Account, info: Response, is_transfer: bool) -> None:
        self._domain, self._held = info.require(Domain), info.find(Eligibility) or _BLANK
        title = tr("New registrant for {name}") if is_transfer else tr("Eligibility of {name}")
        accept = tr("Change registrant") if is_transfer else tr("Save")
        super().__init__(
            desk, account, title.format(name=to_unicode(self._domain.name)), accept, width=600
        )
        self.add_text(
            tr("This starts a new licence period, and the registry charges for it.")
            if is_transfer
            else tr("For corrections only. To hand the domain on, choose “Change of registrant”.")
        )
        fields = Fields()
        self._inputs = _EligibilityInputs(self, fields, _BLANK if is_transfer else self._held)
        self._period = PeriodField(optional=True) if is_transfer else None
        if self._period:
            fields.add(tr("New licence for"), self._period)
        self._explanation = line()
        fields.add(tr("Explanation"), self._explanation)
        self.add(fields)
        self._inputs.name.setFocus()

    def draft(self) -> Plan:
        wanted = self._inputs.value()
        if not self._period and wanted == replace(self._held, unknown=()):
            raise NothingToChange
        why = self.read(self._explanation, tidy, tr("Explain the change to the registry."))
        if self._period:
            return plan_registrant_transfer(
                self.account, self._domain, self._period.value(), wanted, why
            )
        return plan_extension_update(self._domain, SetEligibility(wanted, why))


async def edit_eligibility(desk: Desk, is_transfer: bool) -> None:
    await _EligibilityForm(desk, *await fresh_response(desk, "update"), is_transfer).run()


FORM_PART = EligibilityPart
