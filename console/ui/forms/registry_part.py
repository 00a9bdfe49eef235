"""What a registry's description adds to the forms of the standard commands."""

from dataclasses import replace

from console.epp.contact import ContactCreate
from console.epp.namespaces import Kind
from console.epp.national.adapting import FieldValues, occasion_of
from console.epp.national.replies import state_values
from console.registries.model import Field
from console.ui.forms.dialog import Fields
from console.ui.forms.parts import ExtensibleForm, FormPart
from console.ui.forms.registry_fields import FieldInputs
from console.workflows.national import answers
from console.workflows.plans.plan import Plan

_MOST_BENEATH = 3


class RegistryPart(FormPart):
    def __init__(self, form: ExtensibleForm, fields: Fields) -> None:
        super().__init__(form, fields)
        assert form.occasion is not None
        self._occasion, self._held = form.occasion, None
        if form.edited:
            self._held = state_values(form.stored.response) if form.stored else {}
        self._inputs = FieldInputs(form, form.account, fields, _fields_of(form), self._held)
        self._is_new_holder = self._held is None

    @classmethod
    def belongs_in(cls, form: ExtensibleForm) -> bool:
        return bool(_fields_of(form))

    @classmethod
    def tab_in(cls, form: ExtensibleForm) -> str:
        assert form.occasion is not None
        is_order = form.occasion.verb not in ("create", "update")
        is_short = form.occasion.kind is Kind.DOMAIN and len(_fields_of(form)) <= _MOST_BENEATH
        return "" if is_order or is_short else form.account.features.registry.description.short_name

    def clear(self) -> None:
        self._inputs.show(self._is_wanted)

    def amend(self, plan: Plan) -> Plan:
        command = plan.command
        self._is_new_holder = self._held is None or bool(getattr(command, "registrant", None))
        if occasion_of(command) != (self._occasion.kind, self._occasion.verb):
            self._inputs.show(lambda field: False)
            return plan
        postal = command.details.postal if isinstance(command, ContactCreate) else ()
        context = {"country": next((item.address.country for item in postal if item.address), "")}
        values = self._inputs.values(self._is_wanted, **context)
        fields = [item for item in self._inputs.fields if item.key in values]
        if self._held is None:
            known = values | {key: (text,) for key, text in context.items()}
            change, lines = FieldValues(values), answers.advice_on(fields, known)
        else:
            table = self.form.account.features.registry.description.objects[self._occasion.kind]
            held = {
                item.key: self._held.get(item.key, ())
                for item in fields
                if not item.with_new_holder
            }
            try:
                change, lines = answers.change_between(
                    fields, held, values, whole=table.updates_whole
                )
            except answers.MaskedValueNeeded as error:
                with self._inputs.blaming(error.field):
                    raise
            lines += answers.advice_on((item for item in fields if item.with_new_holder), values)
        plan = plan.extended(change) if change else plan
        return replace(plan, differences=(*plan.differences, *lines))

    def _is_wanted(self, field: Field) -> bool:
        return self._is_new_holder or not field.with_new_holder


def _fields_of(form: ExtensibleForm) -> list[Field]:
    if form.occasion is None or (form.occasion.verb == "update" and not form.edited):
        return []
    return answers.editable_fields(
        form.account.features.registry, form.occasion.kind, form.occasion.verb
    )
