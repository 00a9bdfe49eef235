"""Asking for the language or table of an international name."""

from console.extensions.idn.wire import LANGUAGE_URI, TABLE_URI
from console.extensions.idn.workflows import language_of, language_options
from console.i18n import tr
from console.ui.forms.dialog import Fields
from console.ui.forms.parts import FormPart
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.fields import Picker
from console.workflows.plans.plan import Plan
from console.workflows.user_input import tidy


class LanguagePart(FormPart):
    uris = (TABLE_URI, LANGUAGE_URI)

    def __init__(self, form: PlanForm, fields: Fields) -> None:
        super().__init__(form, fields)
        self._fields = fields
        self._picker = Picker(language_options(form.account), tidy)
        fields.add(tr("Language or table"), self._picker)
        fields.setRowVisible(self._picker, False)

    def amend(self, plan: Plan) -> Plan:
        is_international = plan.name.startswith("xn--")
        self._fields.setRowVisible(self._picker, is_international)
        if not is_international:
            return plan
        missing = tr("Pick the name's language, or type the name of the registry's table.")
        code = self.form.read(self._picker, self._picker.value_of, missing)
        return plan.extended(language_of(self.form.account, plan.name, code))


FORM_PART = LanguagePart
