"""The name servers and contacts of a domain, as the register and edit forms take them."""

from dataclasses import replace
from functools import partial

from console.epp.domain import DomainContact, sets_of
from console.epp.names import to_unicode
from console.epp.namespaces import SETS, Kind
from console.i18n import tr
from console.ui.contacts.form import ContactForm
from console.ui.forms.completing import ContactPicker, HostLines, set_picker
from console.ui.forms.dialog import Fields
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import button, named
from console.ui.widgets.fields import Picker
from console.wording.commands import describe_role
from console.wording.objects import KIND_NAMES
from console.workflows import user_input
from console.workflows.domains import DomainState


def _show_beginning(picker: Picker, _index: int) -> None:
    """Of an entry that is longer than its box, Qt would show the end."""
    if text := picker.lineEdit():
        text.setCursorPosition(0)


class DomainFields:
    def __init__(
        self, form: PlanForm, fields: Fields, held: DomainState, contacts: Fields | None = None
    ) -> None:
        self._form = form
        self._held = held
        servers = (" ".join((to_unicode(item.name), *item.addresses)) for item in held.nameservers)
        self._nameservers = HostLines(form.desk, form.account, "\n".join(servers), height=4)
        self._sets = {
            kind: set_picker(form.desk, form.account, kind)
            for kind in SETS
            if form.account.features.has(kind)
        }
        for kind, picker in self._sets.items():
            picker.set_value(sets_of(held).get(kind, ""))
            fields.add(KIND_NAMES[kind], picker)
        if form.account.features.offers("name-servers"):
            fields.add(tr("Name servers"), self._nameservers)
            fields.explain(
                tr("Missing hosts are created. For glue, type the IP addresses after the name.")
                if form.account.features.hosts
                else tr("For glue, type the IP addresses after the name.")
            )
        self._pickers: list[tuple[str | None, Picker]] = []
        if form.account.features.contacts:
            self._add_contacts(contacts or fields)

    def value(self) -> DomainState:
        servers = self._form.read(self._nameservers, user_input.nameservers)
        sets = {
            kind: self._form.read(box, box.value_of) or None for kind, box in self._sets.items()
        }
        state = DomainState(
            servers, self._held.registrant, self._held.contacts, *map(sets.get, SETS)
        )
        if not self._pickers:
            return state
        registrant, *others = (
            DomainContact(role, self._form.read(picker, picker.value_of))
            for role, picker in self._pickers
        )
        contacts = tuple(dict.fromkeys(contact for contact in others if contact.id))
        return replace(state, registrant=registrant.id or None, contacts=contacts)

    def require_roles(self) -> None:
        required = self._form.account.features.registry.description.domain.required_roles
        for role, picker in self._pickers:
            if role in required:
                missing = tr("The registry needs “{field}”.", field=describe_role(role))
                self._form.read(picker, picker.value_of, missing)

    def _add_contacts(self, fields: Fields) -> None:
        held = [DomainContact("registrant", self._held.registrant or ""), *self._held.contacts]
        roles = self._form.account.features.registry.description.domain.roles
        for role in dict.fromkeys(("registrant", *roles, *(contact.role for contact in held))):
            # A domain may have several contacts in one role; each gets its row.
            for contact_id in [contact.id for contact in held if contact.role == role] or [""]:
                picker = ContactPicker(self._form.desk, self._form.account)
                picker.currentIndexChanged.connect(partial(_show_beginning, picker))
                picker.set_value(contact_id)
                new = button(tr("New…"), partial(self._start_new_contact, picker))
                title = describe_role(role)
                fields.add(title, picker, named(new, tr("New {role}", role=title.lower())))
                self._pickers.append((role, picker))

    def _start_new_contact(self, picker: Picker) -> None:
        self._form.desk.start(self._new_contact(picker), self._form)

    async def _new_contact(self, chosen_in: Picker) -> None:
        account = self._form.account
        if done := await ContactForm(self._form.desk, account).run():
            row = await self._form.desk.bridge.call(
                partial(account.store.objects.row, Kind.CONTACT, done.name)
            )
            for _, picker in self._pickers:
                picker.addItem(f"{row.title} ({done.name})" if row else done.name, done.name)
            chosen_in.set_value(done.name)
