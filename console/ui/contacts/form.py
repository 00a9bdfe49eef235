"""Creating and editing a contact."""

from PySide6.QtWidgets import QCheckBox, QTabWidget, QWidget

from console.epp.contact import Address, Contact, ContactDetails, PostalInfo
from console.epp.namespaces import Kind
from console.epp.results import Refused
from console.errors import ConsoleError, InputError
from console.i18n import tr
from console.safety.account import Account
from console.ui.contacts.disclosure import DisclosureFields
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Fields
from console.ui.forms.form import Form, Unfinished
from console.ui.forms.parts import Occasion
from console.ui.forms.plan_form import PlanForm
from console.ui.widgets.basics import column, holding, row, tip
from console.ui.widgets.fields import country_picker, line, lines
from console.workflows import user_input
from console.workflows.contacts.disclosure import Choice, exposure_of
from console.workflows.contacts.editing import (
    FORM_NAMES,
    check_script,
    plan_contact_edit,
    plan_new_contact,
    suggest_id,
)
from console.workflows.objects.codes import first_code
from console.workflows.plans.plan import Plan
from console.workflows.user_input import phone_text, tidy

_STREET_LINES = 3
_MAY_OBJECT_TO_A_FIELD = (2004, 2102, 2201, 2304, 2305, 2306, 2308)


class _PostalPage(QWidget):
    def __init__(self, form: Form, held: PostalInfo) -> None:
        super().__init__()
        self._form = form
        self._held = held
        address = held.address or Address((), "", "")
        self._name, self._organisation = line(held.name or ""), line(held.organisation or "")
        self._street = lines("\n".join(address.street), height=2)
        self._city, self._region = line(address.city), line(address.region or "")
        self._postcode = line(address.postcode or "")
        self._country = country_picker()
        self._country.set_value(address.country)
        fields = Fields()
        fields.setContentsMargins(0, 12, 0, 0)
        fields.add(tr("Name"), self._name)
        fields.add(tr("Organisation"), self._organisation)
        fields.add(tr("Street"), self._street)
        fields.add(tr("City"), self._city)
        fields.add(tr("Region"), self._region)
        fields.add(tr("Postcode"), self._postcode)
        fields.add(tr("Country"), self._country)
        self.setLayout(fields)
        self.setFocusProxy(self._name)

    def value(self) -> PostalInfo | None:
        """None while the page is blank."""
        street = tuple(filter(None, map(tidy, self._street.toPlainText().splitlines())))
        address = Address(
            street,
            tidy(self._city.text()),
            self._form.read(self._country, self._country.value_of),
            tidy(self._region.text()) or None,
            tidy(self._postcode.text()) or None,
        )
        name, organisation = tidy(self._name.text()), tidy(self._organisation.text())
        if not (name or organisation or self._held.name) and address == Address((), "", ""):
            return None
        if not (name and address.city and address.country):
            form = FORM_NAMES[self._held.form].lower()
            raise Unfinished(tr("The {form} needs a name, a city and a country.", form=form))
        if len(street) > _STREET_LINES:
            raise InputError(tr("The street takes at most three lines."))
        postal = PostalInfo(self._held.form, name, organisation or None, address)
        check_script(postal)
        return postal


class ContactForm(PlanForm):
    def __init__(
        self, desk: Desk, account: Account, contact: Contact | None = None, name: str = ""
    ) -> None:
        title = tr("Edit {name}", name=contact.display_name) if contact else tr("New contact")
        super().__init__(desk, account, title, tr("Save") if contact else tr("Create"), width=840)
        self.occasion = Occasion(Kind.CONTACT, "update" if contact else "create")
        self._contact = contact
        self._code = first_code(account.profile)
        held = contact.details if contact else ContactDetails()
        self._id = line(contact.name if contact else name or suggest_id())
        self._id.setEnabled(contact is None)
        self._email = line(held.email or "")
        self._voice = line(phone_text(held.voice), tr("As you would dial it"))
        self._fax = line(phone_text(held.fax))
        tabs = self._postal_tabs(held)
        fields = Fields()
        fields.add(tr("Contact ID"), self._id)
        fields.add(tr("E-mail"), self._email)
        fields.add(tr("Telephone"), self._voice)
        fields.add(tr("Fax"), self._fax)
        self._disclosure = None
        if account.features.dialect.has_disclosure:
            self._disclosure = DisclosureFields(exposure_of(account, contact), held.postal)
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
        halves.addWidget(holding(column(tabs, self._only_changes if contact else None)), 1)
        halves.addWidget(holding(column(fields, None, margins=(0, 42, 0, 0))), 1)
        if page := tabs.currentWidget():
            page.setFocus()

    def draft(self) -> Plan:
        postal = tuple(filter(None, (page.value() for page in self._pages)))
        if not postal:
            raise Unfinished(tr("Fill in the name and the address."))
        if len(postal) > 1 and self.account.profile.postal_form == "either":
            raise InputError(tr("This registry takes one postal form, not both."))
        needs_ascii = self.account.features.dialect.needs_ascii_postal_form
        if needs_ascii and all(item.form != "int" for item in postal):
            raise Unfinished(tr("This registry needs the international form too."))
        country = postal[0].address.country if postal[0].address else ""
        details = ContactDetails(
            postal,
            self.read(self._voice, lambda text: user_input.phone(text, country)),
            self.read(self._fax, lambda text: user_input.phone(text, country)),
            self.read(self._email, user_input.email, tr("Type the e-mail address.")),
        )
        shown = self._disclosure.value(postal) if self._disclosure else Choice()
        if self._contact:
            only_changes = self._only_changes.isChecked()
            return plan_contact_edit(self._contact, details, shown, only_changes=only_changes)
        contact_id = self.read(self._id, user_input.contact_id, tr("Give the contact an ID."))
        return plan_new_contact(contact_id, details, shown, self._code)

    def show_error(self, error: ConsoleError | None) -> None:
        resent = self._contact and not self._only_changes.isChecked()
        if resent and isinstance(error, Refused) and error.code in _MAY_OBJECT_TO_A_FIELD:
            advice = tr(
                "If it objects to a field that you did not change, tick “{box}”.",
                box=self._only_changes.text(),
            )
            error = ConsoleError(error.message, f"{error.advice} {advice}", entry_id=error.entry_id)
        super().show_error(error)

    def _postal_tabs(self, held: ContactDetails) -> QTabWidget:
        allowed = self.account.profile.postal_form
        forms = {postal.form: postal for postal in held.postal if postal.form in ("int", "loc")}
        for form in (allowed,) if allowed in ("int", "loc") else ("int", "loc"):
            forms.setdefault(form, PostalInfo(form))
        self._pages = [_PostalPage(self, postal) for postal in forms.values()]
        titles = {"int": tr("International form (ASCII)"), "loc": tr("Local form (any script)")}
        tabs = QTabWidget()
        tabs.setAccessibleName(tr("Postal forms"))
        for key, page in zip(forms, self._pages, strict=True):
            tabs.addTab(page, titles[key])
        return tabs
