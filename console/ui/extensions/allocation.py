"""The field for an allocation token."""

from console.epp.extensions.allocation import URI, Token
from console.i18n import tr
from console.ui.dialogs.base import Fields
from console.ui.dialogs.parts import NEW_DOMAIN, TRANSFER, FormPart
from console.ui.dialogs.plan_form import PlanForm
from console.ui.widgets.fields import secret_line
from console.workflows.plans import Plan


class TokenPart(FormPart):
    uris = (URI,)
    occasions = (NEW_DOMAIN, TRANSFER)
    tab = tr("Token")

    def __init__(self, form: PlanForm, fields: Fields) -> None:
        super().__init__(form, fields)
        self._token = secret_line()
        fields.add(tr("Allocation token"), self._token)
        fields.explain(tr("Only for a name that the registry has set aside for someone."))

    def for_checks(self) -> tuple[Token, ...]:
        return (Token(token=token),) if (token := self._token.text().strip()) else ()

    def amend(self, plan: Plan) -> Plan:
        return plan.extended(*self.for_checks())
