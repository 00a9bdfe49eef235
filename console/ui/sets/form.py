"""Creating and editing a name-server set or a key set."""

from dataclasses import replace
from functools import partial

from console.epp.domain import DomainContact
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.sets import ObjectSet, SetParts
from console.epp.snapshots import server_items
from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.forms.completing import ContactPicker
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Unfinished
from console.ui.forms.parts import Occasion
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import Notice
from console.ui.widgets.fields import line, lines
from console.ui.widgets.theme import Tone
from console.workflows import sets, user_input
from console.workflows.objects.codes import first_code
from console.workflows.plans.plan import Plan


class SetForm(PlanForm):
    def __init__(
        self, desk: Desk, account: Account, kind: Kind, held: ObjectSet | None = None
    ) -> None:
        new = tr("New name-server set") if kind is Kind.NSSET else tr("New key set")
        title = tr("Edit {name}", name=held.name) if held else new
        super().__init__(desk, account, title, tr("Save") if held else tr("Create"), width=620)
        self.occasion = Occasion(kind, "update" if held else "create")
        self._kind, self._held = kind, held
        self.edited = held
        description = account.features.registry.description
        self._rules = description.nsset if kind is Kind.NSSET else description.keyset
        self._code = first_code(account.features.habits)
        parts, fields = held.parts if held else SetParts(), Fields()
        self._sharing = Notice()
        self._id = line(held.name if held else "")
        self._content = lines("\n".join((*server_items(parts.nameservers), *parts.keys)), height=4)
        if held:
            self.add(self._sharing)
        else:
            fields.add(tr("ID"), self._id)
        if kind is Kind.NSSET:
            fields.add(tr("Name servers"), self._content)
            fields.explain(tr("One on each line. For glue, type the IP addresses after the name."))
        else:
            fields.add(tr("Keys"), self._content)
            fields.explain(tr("DNSKEY records, as dig or your DNS provider prints them."))
        self._contacts = []
        for contact in (*(item.id for item in parts.contacts), ""):
            self._contacts.append(picker := ContactPicker(desk, account))
            picker.set_value(contact)
            is_more = parts.contacts and not contact
            fields.add(tr("One more") if is_more else tr("Technical contact"), picker)
        self.add(fields)
        (self._content if held else self._id).setFocus()

    def check(self) -> None:
        if self._held:
            name = canonical(self._kind, self._held.name)
            self._sharing.tell(sets.sharing_warning(self.account, self._kind, name), Tone.WARN)
        super().check()

    def draft(self) -> Plan:
        if self._held:
            return sets.plan_set_edit(self._held, self._wanted())
        read_id = partial(user_input.new_id, self._rules.new_id, user_input.set_id)
        name = self.read(self._id, read_id, tr("Give the set an ID."))
        return sets.plan_new_set(self._kind, name, self._wanted(), self._code)

    def _wanted(self) -> SetParts:
        if self._kind is Kind.NSSET:
            missing = tr("Type the name servers.")
            parts = SetParts(self.read(self._content, user_input.nameservers, missing))
        else:
            parts = SetParts(keys=self.read(self._content, sets.read_keys))
        if 0 < (most := self._rules.most_members) < len(parts.nameservers or parts.keys):
            with self.blaming(self._content):
                raise InputError(tr("A set holds at most {n}.", n=most))
        picked = (
            self.read(picker, picker.value_of)
            for picker in self._contacts
            if picker.currentText().strip()
        )
        if not (contacts := tuple(DomainContact("tech", name) for name in dict.fromkeys(picked))):
            raise Unfinished(tr("Pick a technical contact."))
        return replace(parts, contacts=contacts)
