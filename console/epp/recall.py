"""Reading a journalled command back into a value, to ask later whether it took effect."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal

from console.epp.command import Action
from console.epp.contact import ContactUpdate, read_contact, read_contact_update
from console.epp.document import Element, parse
from console.epp.domain import (
    DomainParts,
    DomainRenew,
    DomainUpdate,
    read_domain,
    read_domain_update,
)
from console.epp.host import HostParts, HostUpdate, read_host, read_host_update
from console.epp.intent import Intent, find_extensions, find_verb
from console.epp.namespaces import SETS, Kind
from console.epp.national.edge import as_standard
from console.epp.national.evidence import field_evidence, sent_contacts
from console.epp.reader import Reader, read_count
from console.epp.response import Response
from console.epp.sets import SetUpdate, read_set, read_set_update
from console.epp.values import Period

_UPDATE_READERS: dict[Kind, Callable[[Reader], Action]] = {
    **{kind: partial(read_set_update, kind) for kind in SETS},
    Kind.DOMAIN: read_domain_update,
    Kind.HOST: read_host_update,
    Kind.CONTACT: read_contact_update,
}


def body_of(frame: str) -> Reader:
    return find_verb(parse(frame)).children()[0]


def extension_evidence(frame: str, info: Response) -> dict[str, bool]:
    """For each thing that a command's extensions asked for, whether `info` shows it."""

    root = as_standard(parse(frame))
    return field_evidence(root, info) | {
        what: is_shown
        for owner, part in find_extensions(root)
        for what, is_shown in owner.evidence(part, info).items()
    }


def recall(intent: Intent, frame: str) -> Action | None:
    """A renewal or an update; a create, as the update that would fill an empty object."""
    if intent.kind is None or intent.verb not in ("create", "update", "renew"):
        return None
    body = find_verb(root := as_standard(parse(frame))).children()[0]
    if intent.verb == "update":
        return _with_own_roles(_UPDATE_READERS[intent.kind](body), root, "add")
    if intent.verb == "create":
        return _with_own_roles(_as_update(intent.kind, body), root, "create")
    if expiry := body.time("curExpDate"):
        return DomainRenew(intent.target, expiry.date(), _read_period(body.child("period")))
    return None


def _with_own_roles(update: Action, root: Element, adding: str) -> Action:
    if not isinstance(update, DomainUpdate):
        return update
    add, remove = (
        replace(side, contacts=(*side.contacts, *sent_contacts(root, occasion)))
        for side, occasion in ((update.add, adding), (update.remove, "remove"))
    )
    return replace(update, add=add, remove=remove)


def period_of(frame: str) -> Period | None:
    return _read_period(body_of(frame).child("period"))


def _as_update(kind: Kind, create: Reader) -> Action:
    if kind.is_set:
        made = read_set(kind, create)
        return SetUpdate(kind, made.name, made.parts)
    if kind is Kind.HOST:
        host = read_host(kind, create)
        return HostUpdate(host.name, HostParts(host.addresses))
    if kind is Kind.CONTACT:
        contact = read_contact(kind, create)
        return ContactUpdate(contact.name, change=contact.details)
    domain = read_domain(kind, create)
    parts = DomainParts(domain.nameservers, domain.contacts)
    return DomainUpdate(
        domain.name, parts, registrant=domain.registrant, nsset=domain.nsset, keyset=domain.keyset
    )


def _read_period(period: Reader) -> Period | None:
    unit: Literal["y", "m"] = "m" if period.attribute("unit") == "m" else "y"
    count = read_count(period.text())
    return Period(count, unit) if count and count < 100 else None
