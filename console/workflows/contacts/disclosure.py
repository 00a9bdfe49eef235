"""Which of a contact's fields a registry publishes, and what to send to change that.

A disclose element has one flag, and names only exceptions to the data policy in the greeting
(RFC 5733 section 2.9). Of the fields that it does not name, some registries keep the setting,
and others go back to the policy. So what is to be withheld is named whenever that matters.
"""

from collections.abc import Iterable, Mapping
from enum import Enum

from console.epp.contact import (
    DISCLOSABLE,
    Contact,
    Disclosure,
    PostalInfo,
    disclosable_fields,
    read_disclosure,
)
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.recall import body_of
from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.store.journal import Outcome

DISCLOSABLE_NAMES = {
    "name": tr("Name"),
    "org": tr("Organisation"),
    "addr": tr("Address"),
    "voice": tr("Telephone"),
    "fax": tr("Fax"),
    "email": tr("E-mail"),
}
_SHORT_FORM_NAMES = {"loc": tr("local"), "int": tr("international")}
_CHANGES_LOOKED_BACK = 50


class Visibility(Enum):
    PUBLISHED = tr("Published")
    WITHHELD = tr("Withheld")
    UNCONFIRMED = tr("Unconfirmed")  # it seems withheld, but the registry does not say so


@dataclass(frozen=True)
class Choice:
    """What to send for a user's wishes, and what to tell the user of it."""

    element: Disclosure | None = None
    differences: tuple[str, ...] = ()
    caveat: str = ""


@dataclass(frozen=True)
class Exposure:
    """What is known of the fields of one contact."""

    policy_publishes: bool
    stated: Disclosure | None = None  # in the registry's info
    asked: Disclosure | None = None  # in our latest command that had one
    parts: tuple[str, ...] = DISCLOSABLE  # over which the registry gives a say

    def fields(self, postal: tuple[PostalInfo, ...]) -> list[str]:
        return [item for item in disclosable_fields(postal) if item.partition(":")[0] in self.parts]

    def of(self, field: str) -> Visibility:
        if self.stated and self.stated.names(field):
            return Visibility.PUBLISHED if self.stated.show else Visibility.WITHHELD
        if not self.policy_publishes:
            return Visibility.WITHHELD
        # Some registries list what they publish, whatever their policy; some list nothing.
        we_withheld = self.asked and not self.asked.show and self.asked.names(field)
        if self.stated is None:
            return Visibility.UNCONFIRMED if we_withheld else Visibility.PUBLISHED
        if self.stated.show:
            return Visibility.WITHHELD if we_withheld else Visibility.UNCONFIRMED
        return Visibility.PUBLISHED

    def choose(self, wanted: Mapping[str, Visibility]) -> Choice:
        """One element for all of `wanted`. Where none can do it, the one that publishes less."""
        publish = tuple(field for field in wanted if wanted[field] is Visibility.PUBLISHED)
        withhold = tuple(field for field in wanted if field not in publish)
        opened = [field for field in publish if self.of(field) is not Visibility.PUBLISHED]
        closed = [field for field in withhold if self.of(field) is not Visibility.WITHHELD]
        if not (opened or closed or (self.stated and self.stated.show)):
            named = tuple(filter(self.stated.names, withhold)) if self.stated else ()
            return Choice(Disclosure(False, named) if named else None)
        show = not withhold or bool(publish and not closed and not self.policy_publishes)
        caveat = ""
        if publish and not show and not self.policy_publishes:
            opened = []
            caveat = tr(
                "One command cannot both withhold and publish, so this one only withholds. "
                "Afterwards, edit the contact again to publish: {fields}.",
                fields=_listed(publish, wanted),
            )
        elif opened and not show:
            caveat = tr(
                "One command cannot both withhold and publish, so this one names what is withheld "
                "and leaves the rest to the registry's policy. It may go on withholding: {fields}.",
                fields=_listed(opened, wanted),
            )
        differences = (
            template.format(fields=_listed(fields, wanted))
            for template, fields in (
                (tr("Withhold: {fields}"), closed),
                (tr("Publish: {fields}"), opened),
            )
            if fields
        )
        return Choice(Disclosure(show, publish if show else withhold), tuple(differences), caveat)


def exposure_of(account: Account, contact: Contact | None) -> Exposure:
    received = account.recorder.latest_greeting
    policy = received.greeting.data_policy if received else None
    publishes = policy is None or policy.may_publish
    rules = account.features.registry.description.contact
    parts = rules.disclosable if account.features.dialect.has_disclosure else ()
    if contact is None:
        return Exposure(publishes, parts=rules.disclosable_when_new or parts)
    stated = contact.details.disclosure
    return Exposure(
        publishes,
        stated if stated and stated.fields else None,
        _last_asked(account, contact),
        parts,
    )


def restated(account: Account, contact: Contact) -> Disclosure | None:
    """For an update of something else: some registries publish all that an update leaves out."""
    return exposure_of(account, contact).choose(_visibilities(account, contact)).element


def in_words(account: Account, contact: Contact) -> list[tuple[str, str]]:
    """Titles and their fields: ("Withheld", "Telephone, Fax")."""
    now = _visibilities(account, contact)
    return [
        (visibility.value, _listed((field for field in now if now[field] is visibility), now))
        for visibility in Visibility
        if visibility in now.values()
    ]


def _visibilities(account: Account, contact: Contact) -> dict[str, Visibility]:
    exposure = exposure_of(account, contact)
    return {field: exposure.of(field) for field in exposure.fields(contact.details.postal)}


def _last_asked(account: Account, contact: Contact) -> Disclosure | None:
    name = canonical(Kind.CONTACT, contact.name)
    for entry in account.store.journal.history(Kind.CONTACT, name, _CHANGES_LOOKED_BACK):
        if entry.outcome is Outcome.APPLIED:
            body = body_of(entry.request)
            asked = read_disclosure(body.child("chg") or body)
            if asked or entry.intent.verb == "create":
                return asked
    return None


def _listed(fields: Iterable[str], among: Iterable[str]) -> str:
    """A field's postal form is named only where its other form is not in the list too."""
    chosen = list(fields)
    split = {field.partition(":")[0] for field in among if field not in chosen}
    words = (
        f"{DISCLOSABLE_NAMES[name]} ({_SHORT_FORM_NAMES[form]})"
        if name in split
        else DISCLOSABLE_NAMES[name]
        for name, _, form in (field.partition(":") for field in chosen)
    )
    return ", ".join(dict.fromkeys(words))
