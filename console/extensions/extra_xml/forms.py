"""Extra extension XML for whatever else a registry demands, and templates of it."""

from PySide6.QtWidgets import QLineEdit

from console.epp.namespaces import Kind
from console.errors import InputError
from console.extensions.extra_xml.wire import TEMPLATES, blanks_in, check_template, own_elements
from console.i18n import tr
from console.store.profiles import with_settings
from console.ui.forms.dialog import Fields
from console.ui.forms.parts import MORE, FormPart, Occasion
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import button
from console.ui.widgets.fields import Picker, line, lines
from console.workflows.plans.plan import Plan
from console.workflows.profiles.editing import save_profile
from console.workflows.user_input import tidy

_MOST_BLANKS = 8


class ExtraXmlPart(FormPart):
    occasions = tuple(Occasion(kind, verb) for kind in Kind for verb in ("create", "update"))
    tab = MORE

    def __init__(self, form: PlanForm, fields: Fields) -> None:
        super().__init__(form, fields)
        self._templates: dict[str, str] = dict(
            TEMPLATES.of(form.account.profile.extension_settings)
        )
        self._name = Picker({name: name for name in self._templates}, tidy)
        self._xml = lines(placeholder='<x:data xmlns:x="urn:…">{{Legal form}}</x:data>', height=3)
        self._blank_fields = Fields()
        self._blanks: dict[str, QLineEdit] = {}
        fields.add(
            tr("XML template"), self._name, button(tr("Keep"), lambda: form.attempt(self._keep()))
        )
        fields.add(tr("Extension XML"), self._xml)
        fields.explain(
            tr(
                "Each {{name}} becomes a field. Type a template's name and press Keep to store "
                "it; keep it empty to remove it."
            )
        )
        fields.addRow(self._blank_fields)
        self._name.currentIndexChanged.connect(self._load)
        self._xml.textChanged.connect(self._show_blanks)

    def amend(self, plan: Plan) -> Plan:
        if not self._xml.toPlainText().strip():
            return plan
        if len(blanks_in(self._xml.toPlainText())) > _MOST_BLANKS:
            with self.form.blaming(self._xml):
                raise InputError(tr("A template has at most {n} blanks.", n=_MOST_BLANKS))
        values = {
            name: self.form.read(
                field, tidy, tr("Fill in “{name}” for the extension XML.", name=name)
            )
            for name, field in self._blanks.items()
        }
        elements = self.form.read(self._xml, lambda xml: own_elements(xml, values))
        return plan.extended(*elements, difference=tr("Send the extra XML"))

    def _load(self) -> None:
        self._xml.setPlainText(self._templates.get(self._name.currentData(), ""))

    def _show_blanks(self) -> None:
        names = blanks_in(self._xml.toPlainText())[:_MOST_BLANKS]
        if names == list(self._blanks):
            return
        typed = {name: field.text() for name, field in self._blanks.items()}
        self._blanks = {name: line(typed.get(name, "")) for name in names}
        while self._blank_fields.rowCount():
            self._blank_fields.removeRow(0)
        for name, field in self._blanks.items():
            self._blank_fields.add(name, field)
            field.textChanged.connect(self.form.recheck)

    async def _keep(self) -> None:
        name, xml = tidy(self._name.currentText()), self._xml.toPlainText().strip()
        if not name:
            with self.form.blaming(self._name):
                raise InputError(tr("Type a name for the template first."))
        with self.form.blaming(self._xml):
            check_template(xml)
        self._templates[name] = xml
        kept = tuple(item for item in self._templates.items() if item[1])
        desk = self.form.desk
        await desk.work(
            save_profile(
                desk.workspace, with_settings(self.form.account.profile, {TEMPLATES.key: kept})
            )
        )
        desk.say(
            (
                tr("Kept the template “{name}”") if xml else tr("Removed the template “{name}”")
            ).format(name=name)
        )


FORM_PART = ExtraXmlPart
