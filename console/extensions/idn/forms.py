"""Asking for the language or table of an international name."""

from console.epp.names import to_unicode
from console.extensions.idn.wire import LANGUAGE_URI, TABLE_URI, Language, Table
from console.i18n import tr
from console.ui.forms.dialog import Fields
from console.ui.forms.parts import FormPart
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.fields import Picker
from console.workflows.plans.plan import Plan
from console.workflows.user_input import tidy

# A table is usually named after its language's two letters; Verisign takes three.
_LANGUAGES = {
    tr("Arabic"): ("ar", "ARA"),
    tr("Chinese"): ("zh", "CHI"),
    tr("French"): ("fr", "FRE"),
    tr("German"): ("de", "GER"),
    tr("Greek"): ("el", "GRE"),
    tr("Hebrew"): ("he", "HEB"),
    tr("Japanese"): ("ja", "JPN"),
    tr("Korean"): ("ko", "KOR"),
    tr("Polish"): ("pl", "POL"),
    tr("Portuguese"): ("pt", "POR"),
    tr("Russian"): ("ru", "RUS"),
    tr("Spanish"): ("es", "SPA"),
    tr("Swedish"): ("sv", "SWE"),
}


class LanguagePart(FormPart):
    uris = (TABLE_URI, LANGUAGE_URI)

    def __init__(self, form: PlanForm, fields: Fields) -> None:
        super().__init__(form, fields)
        self._fields = fields
        self._wants_table = TABLE_URI in form.account.features.services
        codes = {name: both[not self._wants_table] for name, both in _LANGUAGES.items()}
        self._picker = Picker({code: f"{name} ({code})" for name, code in codes.items()}, tidy)
        fields.add(tr("Language or table"), self._picker)
        fields.setRowVisible(self._picker, False)

    def amend(self, plan: Plan) -> Plan:
        is_international = plan.name.startswith("xn--")
        self._fields.setRowVisible(self._picker, is_international)
        if not is_international:
            return plan
        missing = tr("Pick the name's language, or type the name of the registry's table.")
        code = self.form.read(self._picker, self._picker.value_of, missing)
        table = Table(table=code, unicode_name=to_unicode(plan.name))
        return plan.extended(table if self._wants_table else Language(code))


FORM_PART = LanguagePart
