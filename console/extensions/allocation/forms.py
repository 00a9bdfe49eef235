"""The field for an allocation token."""

from PySide6.QtWidgets import QLineEdit

from console.extensions.allocation.wire import URI, Token
from console.i18n import tr
from console.ui.forms.dialog import Fields
from console.ui.forms.parts import MORE, NEW_DOMAIN, TRANSFER, CheckPart, FormPart
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.fields import secret_line
from console.workflows.plans.plan import Plan


class TokenPart(FormPart):
    uris = (URI,)
    occasions = (NEW_DOMAIN, TRANSFER)
    tab = MORE

    def __init__(self, form: PlanForm, fields: Fields) -> None:
        super().__init__(form, fields)
        self._token = secret_line()
        fields.add(tr("Allocation token"), self._token)
        fields.explain(tr("Only for a name that the registry has set aside for someone."))

    def for_checks(self) -> tuple[Token, ...]:
        return _typed_token(self._token)

    def amend(self, plan: Plan) -> Plan:
        return plan.extended(*self.for_checks())


class _TokenInCheck(CheckPart):
    uri = URI

    def __init__(self, fields: Fields) -> None:
        self._token = secret_line(placeholder=tr("Only for a name that is set aside"))
        fields.add(tr("Allocation token"), self._token)

    def for_checks(self) -> tuple[Token, ...]:
        return _typed_token(self._token)


def _typed_token(field: QLineEdit) -> tuple[Token, ...]:
    return (Token(token=token),) if (token := field.text().strip()) else ()


FORM_PART, CHECK_PART = TokenPart, _TokenInCheck
