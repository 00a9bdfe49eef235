"""Creating and editing contacts."""

import secrets
from dataclasses import replace
from typing import TypeVar

from console.epp.contact import (
    Contact,
    ContactCreate,
    ContactDetails,
    ContactUpdate,
    Phone,
    PostalInfo,
)
from console.epp.values import AuthInfo
from console.i18n import tr
from console.workflows.contacts.disclosure import Choice
from console.workflows.plans.plan import NothingToChange, Plan, Step

T = TypeVar("T")

FORM_NAMES = {"loc": tr("Local form"), "int": tr("International form")}


def suggest_id() -> str:
    return f"c-{secrets.token_hex(5)}"


def plan_new_contact(contact_id: str, details: ContactDetails, shown: Choice, code: str) -> Plan:
    details = replace(details, disclosure=shown.element)
    return Plan(
        tr("Create the contact {id}", id=contact_id),
        tr("Created the contact"),
        (Step(ContactCreate(contact_id, details, AuthInfo(code))),),
        shown.differences,
    )


def plan_contact_edit(
    contact: Contact, wanted: ContactDetails, shown: Choice, *, only_changes: bool = False
) -> Plan:
    """`only_changes` is for registries that refuse an unchanged name, or see a new holder in it."""
    held = contact.details
    forms = {postal.form: postal for postal in held.postal}
    postal = [_postal_change(forms.get(item.form), item) for item in wanted.postal]
    change = ContactDetails(
        tuple(item for item in postal if item != PostalInfo(item.form)),
        _phone_change(held.voice, wanted.voice),
        _phone_change(held.fax, wanted.fax),
        _if_changed(held.email, wanted.email),
    )
    differences = (*_describe(change), *shown.differences)
    if differences:
        # Restated even with `only_changes`: left out, it may be reset to "published".
        change = replace(
            change if only_changes else _whole(change, wanted), disclosure=shown.element
        )
    plan = Plan(
        tr("Change the contact {id}", id=contact.name),
        tr("Changed the contact {id}", id=contact.name),
        (Step(ContactUpdate(contact.name, change=change), contact),),
        (*differences, *filter(None, [shown.caveat])),
    )
    if not differences:
        raise NothingToChange(plan)
    return plan


def _whole(change: ContactDetails, wanted: ContactDetails) -> ContactDetails:
    """Some registries refuse part of a postal form, and clear the numbers that are left out.

    A postal form with no change stays out, so that no name is sent again without need.
    """
    forms = {postal.form: postal for postal in wanted.postal}
    postal = (
        replace(forms[item.form], organisation="") if item.organisation == "" else forms[item.form]
        for item in change.postal
    )
    return ContactDetails(
        tuple(postal), change.voice or wanted.voice, change.fax or wanted.fax, wanted.email
    )


def _if_changed(held: T, wanted: T) -> T | None:
    return None if wanted == held else wanted


def _postal_change(held: PostalInfo | None, wanted: PostalInfo) -> PostalInfo:
    if held is None:
        return wanted
    return replace(
        wanted,
        name=_if_changed(held.name, wanted.name),
        organisation=_if_changed(held.organisation or "", wanted.organisation or ""),
        address=_if_changed(held.address, wanted.address),
    )


def _phone_change(held: Phone | None, wanted: Phone | None) -> Phone | None:
    return _if_changed(held or Phone(""), wanted or Phone(""))


def _describe(change: ContactDetails) -> tuple[str, ...]:
    parts: list[tuple[str, object]] = []
    for postal in change.postal:
        form = FORM_NAMES.get(postal.form, postal.form).lower()
        parts += [
            (tr("the name ({form})", form=form), postal.name),
            (tr("the organisation ({form})", form=form), postal.organisation),
            (tr("the address ({form})", form=form), postal.address),
        ]
    parts += [
        (tr("the telephone number"), change.voice),
        (tr("the fax number"), change.fax),
        (tr("the e-mail address"), change.email),
    ]
    return tuple(tr("Change {what}", what=what) for what, value in parts if value is not None)
