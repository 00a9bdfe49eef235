"""The list of contacts."""

from console.epp.contact import Contact, PostalInfo
from console.epp.namespaces import Kind
from console.i18n import tr
from console.safety.account import Account
from console.store.objects import StoredObject
from console.ui.desk.desk import Desk
from console.ui.jobs.replacing import offering_replacement
from console.ui.panes.details import Details
from console.ui.panes.object_details import describe_object
from console.ui.panes.objects import ObjectsPane, status_cell, summary_cell
from console.ui.portfolio.used_by import used_by_section
from console.ui.widgets.fields import countries
from console.ui.widgets.sheet import Fact, Section, section
from console.ui.widgets.table import Cell, Column
from console.workflows.contacts.disclosure import in_words
from console.workflows.contacts.editing import FORM_NAMES
from console.workflows.user_input import phone_text


class ContactsPane(ObjectsPane):
    def __init__(self, desk: Desk) -> None:
        super().__init__(
            desk,
            Kind.CONTACT,
            tr("Contacts"),
            columns=(
                Column(tr("ID"), "name", 16, lambda row: Cell(row.name, ink="muted")),
                Column(tr("E-mail"), "summary", 24, summary_cell),
                Column(tr("Status"), "statuses", 14, status_cell),
            ),
            tools="refresh-contact new-contact",
            when_empty=tr(
                "No contacts yet.\n\nThose of your domains appear here as the domains are read."
            ),
        )

    def describe(self, account: Account, stored: StoredObject) -> Details:
        own = _sections(account, stored.response.require(Contact))
        details = describe_object(account, stored, (*own, used_by_section(account, stored)))
        return offering_replacement(account, stored, details)


def _sections(account: Account, contact: Contact) -> tuple[Section, ...]:
    details = contact.details
    return (
        section(
            tr("Reach"),
            Fact(tr("E-mail"), details.email or ""),
            Fact(tr("Telephone"), phone_text(details.voice)),
            Fact(tr("Fax"), phone_text(details.fax)),
            *(Fact(*pair) for pair in in_words(account, contact)),
        ),
        *(
            section(FORM_NAMES.get(item.form, item.form), Fact("", _postal_text(item)))
            for item in details.postal
        ),
    )


def _postal_text(postal: PostalInfo) -> str:
    lines = [postal.name, postal.organisation]
    if address := postal.address:
        town = " ".join(filter(None, (address.postcode, address.city)))
        country = countries().get(address.country.upper(), address.country)
        lines += [*address.street, town, address.region, country]
    return "\n".join(filter(None, lines))
