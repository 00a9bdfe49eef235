"""Creating and editing a contact."""

from functools import partial

from PySide6.QtWidgets import QCheckBox

from console.epp.contact import Contact, ContactDetails
from console.epp.namespaces import Kind
from console.epp.results import Refused
from console.errors import ConsoleError
from console.i18n import tr
from console.safety.account import Account
from console.ui.contacts.address import AddressFields
from console.ui.contacts.disclosure import DisclosureFields
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Unfinished
from console.ui.forms.parts import Occasion
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import column, holding, label, row, tip
from console.ui.widgets.fields import line
from console.workflows import user_input
from console.workflows.contacts.disclosure import Choice, Exposure, exposure_of
from console.workflows.contacts.editing import (
    plan_contact_edit,
    plan_new_contact,
    suggest_id,
)
from console.workflows.objects.codes import first_code
from console.workflows.plans.plan import Plan
from console.workflows.user_input import phone_text

_MAY_OBJECT_TO_A_FIELD = (2004, 2102, 2201, 2304, 2305, 2306, 2308)


class ContactForm(PlanForm):
    def __init__(
        self,
        desk: Desk,
        account: Account,
        contact: Contact | None = None,
        name: str = "",
        exposure: Exposure | None = None,
    ) -> None:
        """`exposure` is that of `contact`."""
        title = tr("Edit {name}", name=contact.display_name) if contact else tr("New contact")
        super().__init__(desk, account, title, tr("Save") if contact else tr("Create"), width=980)
        self.occasion = Occasion(Kind.CONTACT, "update" if contact else "create")
        self._contact = self.edited = contact
        self._rules = account.features.registry.description.contact
        self._code = first_code(account.features.habits)
        held = contact.details if contact else ContactDetails()
        self._id = line(contact.name if contact else self._rules.id_word or name or suggest_id())
        self._id.setEnabled(contact is None)
        self._email = line(held.email or "")
        self._voice = line(phone_text(held.voice), tr("As you would dial it"))
        self._fax = line(phone_text(held.fax))
        self._address = AddressFields(self, held.postal)
        fields = Fields()
        if contact or self._rules.ids != "assigned":
            fields.add(tr("Contact ID"), self._id)
        else:
            fields.add(tr("Contact ID"), label(tr("The registry assigns it"), "muted"))
        fields.add(tr("E-mail"), self._email)
        fields.add(tr("Telephone"), self._voice)
        fields.add(tr("Fax"), self._fax)
        self._disclosure = None
        if (exposure := exposure or exposure_of(account, None)).parts:
            self._disclosure = DisclosureFields(exposure, held.postal)
            fields.addRow(self._disclosure)
        self._only_changes = QCheckBox(tr("Send only the fields that changed"))
        self._only_changes.setToolTip(
            tip(
                tr(
                    "For a registry that refuses an unchanged name, or takes it for a change of "
                    "holder. Others refuse part of an address, or clear what is left out."
                )
            )
        )
        halves = row(spacing=28)
        self.add(halves)
        beneath = [self._only_changes] if contact else []
        halves.addWidget(holding(column(self._address, *beneath, None)), 4)
        halves.addWidget(
            holding(column(fields, None, margins=(0, self.fontMetrics().height() + 8, 0, 0))), 3
        )
        self._address.setFocus()

    def draft(self) -> Plan:
        postal = self._address.value()
        country = postal[0].address.country if postal[0].address else ""
        no_phone = tr("The registry needs a telephone number.") * ("phone" in self._rules.needs)
        for place in (item.address for item in postal if item.address):
            if "street" in self._rules.needs and not place.street:
                raise Unfinished(tr("The registry needs a street."))
            if "postcode" in self._rules.needs and not place.postcode:
                raise Unfinished(tr("The registry needs a postcode."))
        details = ContactDetails(
            postal,
            self.read(self._voice, lambda text: user_input.phone(text, country), no_phone),
            self.read(self._fax, lambda text: user_input.phone(text, country)),
            self.read(self._email, user_input.email, tr("Type the e-mail address.")),
        )
        shown = self._disclosure.value(postal) if self._disclosure else Choice()
        if self._contact:
            only_changes = self._only_changes.isChecked()
            return plan_contact_edit(self._contact, details, shown, only_changes=only_changes)
        read_id = user_input.name_reader(self.account.features.registry, Kind.CONTACT)
        read_new = partial(user_input.new_id, self._rules.new_id, read_id)
        contact_id = self.read(self._id, read_new, tr("Give the contact an ID."))
        return plan_new_contact(contact_id, details, shown, self._code)

    def show_error(self, error: ConsoleError | None) -> None:
        resent = self._contact and not self._only_changes.isChecked()
        if resent and isinstance(error, Refused) and error.code in _MAY_OBJECT_TO_A_FIELD:
            advice = tr(
                "If it objects to a field that you did not change, tick “{box}”.",
                box=self._only_changes.text(),
            )
            error.advice = f"{error.advice} {advice}"
        super().show_error(error)
