"""A standard command as a described registry wants it: its fields, periods, roles and gaps."""

import copy
from collections.abc import Iterator
from dataclasses import field, replace
from typing import Any

from lxml import etree

from console.epp.builder import epp
from console.epp.command import Command
from console.epp.contact import ContactCreate, ContactInfo, ContactUpdate
from console.epp.document import Element
from console.epp.domain import (
    DomainContact,
    DomainCreate,
    DomainInfo,
    DomainRenew,
    DomainUpdate,
)
from console.epp.host import HostCreate, HostInfo, HostUpdate
from console.epp.namespaces import SETS, Kind
from console.epp.national.registry import Registry
from console.epp.national.values import write_values
from console.epp.objects import Delete
from console.epp.sets import SetCreate, SetUpdate
from console.epp.transfer import Transfer
from console.epp.values import AuthInfo, Period
from console.errors import InputError
from console.i18n import tr
from console.records import dataclass
from console.registries.model import Values

_LONGEST_ID = 16
_OCCASIONS: dict[type, tuple[Kind, str]] = {
    DomainCreate: (Kind.DOMAIN, "create"),
    DomainUpdate: (Kind.DOMAIN, "update"),
    DomainRenew: (Kind.DOMAIN, "renew"),
    DomainInfo: (Kind.DOMAIN, "info"),
    ContactCreate: (Kind.CONTACT, "create"),
    ContactUpdate: (Kind.CONTACT, "update"),
    ContactInfo: (Kind.CONTACT, "info"),
    HostCreate: (Kind.HOST, "create"),
    HostUpdate: (Kind.HOST, "update"),
    HostInfo: (Kind.HOST, "info"),
}


class NotOffered(InputError):
    """The registry has no such operation."""


@dataclass(frozen=True)
class FieldValues:
    """Stands among a command's extensions until `adapt` puts each value in its place."""

    given: Values = field(default_factory=dict, repr=False)
    added: Values = field(default_factory=dict)
    removed: Values = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.given or self.added or self.removed)

    def element(self) -> Element:
        raise InputError(tr("The profile no longer has the registry that these fields are for."))


@dataclass(frozen=True)
class _Built:
    tree: Element

    def element(self) -> Element:
        return copy.deepcopy(self.tree)


def occasion_of(command: Command[object]) -> tuple[Kind, str] | None:
    if isinstance(command, SetCreate | SetUpdate):
        return command.kind, "create" if isinstance(command, SetCreate) else "update"
    if isinstance(command, Delete):
        return command.kind, "delete"
    if isinstance(command, Transfer) and command.operation == "request":
        return command.kind, "transfer"
    return _OCCASIONS.get(type(command))


def operation_name(kind: Kind, operation: str) -> str:
    """As a description's [absent] has it."""
    return operation if kind is Kind.DOMAIN else f"{kind}-{operation}"


def require_offered(registry: Registry, operation: str) -> None:
    if absence := registry.absence(operation):
        raise NotOffered(absence.says)


def adapt(registry: Registry, command: Command[object]) -> Command[object]:
    for operation in _operations_in(command):
        require_offered(registry, operation)
    if not (found := occasion_of(command)):
        return command
    kind, occasion = found
    values = next((p for p in command.extensions if isinstance(p, FieldValues)), FieldValues())
    command, values = _with_roles_moved(registry, command, values)
    changes: dict[str, Any] = {}
    if kind is Kind.DOMAIN and (period := getattr(command, "period", None)):
        changes["period"] = fitted_period(registry, occasion, period)
    if (
        occasion == "create"
        and kind is not Kind.HOST
        and not registry.description.objects[kind].has_code
    ):
        changes["auth_info"] = AuthInfo("")
    others = (part for part in command.extensions if not isinstance(part, FieldValues))
    own = map(_Built, _elements(registry, kind, occasion, values))
    return replace(command, **changes, extensions=(*others, *own))


def _operations_in(command: Command[object]) -> Iterator[str]:
    if isinstance(command, Transfer):
        yield operation_name(command.kind, f"transfer-{command.operation}")
    if not (found := occasion_of(command)):
        return
    kind, occasion = found
    yield operation_name(kind, occasion)
    if isinstance(command, DomainCreate | DomainUpdate):
        sides = (command,) if isinstance(command, DomainCreate) else (command.add, command.remove)
        yield from ("name-servers" for side in sides if side.nameservers)
    if isinstance(command, DomainUpdate | HostUpdate | ContactUpdate):
        # A status that is there all the same can still be lifted.
        if command.add if isinstance(command, ContactUpdate) else command.add.statuses:
            yield operation_name(kind, "statuses")
        if getattr(command, "auth_info", None):
            yield operation_name(kind, "new-code")
        if getattr(command, "new_name", None):
            yield "host-rename"


def fitted_period(registry: Registry, verb: str, period: Period) -> Period | None:
    allowed = registry.periods(verb)
    if allowed == () and period.months == 12:
        return None
    if allowed is not None:
        if not (same := next((item for item in allowed if item.months == period.months), None)):
            raise InputError(
                tr(
                    "{registry} takes only these periods: {periods}.",
                    registry=registry.description.name,
                    periods=", ".join(item.words for item in allowed or [Period(1)]),
                )
            )
        period = same
    # EPP counts no further than 99.
    in_months = registry.description.domain.periods_in_months and period.months < 100
    return Period(period.months, "m") if in_months else period


def _with_roles_moved(
    registry: Registry, command: Command[object], values: FieldValues
) -> tuple[Command[object], FieldValues]:
    """Contacts in roles that the standard lacks go into the registry's own fields."""
    keys = {
        item.role: item.key for item in registry.description.domain.fields.values() if item.role
    }

    def split(contacts: tuple[DomainContact, ...], to: Values) -> tuple[Any, Values]:
        moved = {key: [c.id for c in contacts if c.role == role] for role, key in keys.items()}
        return tuple(contact for contact in contacts if contact.role not in keys), {**to, **moved}

    if keys and isinstance(command, DomainCreate):
        contacts, given = split(command.contacts, values.given)
        return replace(command, contacts=contacts), replace(values, given=given)
    if keys and isinstance(command, DomainUpdate):
        kept_add, added = split(command.add.contacts, values.added)
        kept_remove, removed = split(command.remove.contacts, values.removed)
        add, remove = (
            replace(command.add, contacts=kept_add),
            replace(command.remove, contacts=kept_remove),
        )
        return replace(command, add=add, remove=remove), FieldValues(values.given, added, removed)
    return command, values


def _elements(registry: Registry, kind: Kind, occasion: str, values: FieldValues) -> list[Element]:
    holder, description = epp("extension"), registry.description
    order = description.orders.get(occasion) if kind is Kind.DOMAIN else None
    marks = (
        description.objects[kind].info_marks if occasion == "info" else order.marks if order else ()
    )
    for mark in marks:
        if mark.prefixes <= registry.live:
            mark.reach(holder, registry.uris)
    sides = {"add": values.added, "remove": values.removed, occasion: values.given}
    for side, texts in sides.items() if occasion != "info" else ():
        write_values(description.fields_of(kind, side), texts, holder, registry.uris)
    return list(holder)


def standard_part(root: Element, registry: Registry) -> Element:
    """A copy for the standard's schemas, without what the description allows beyond them."""
    root = copy.deepcopy(root)
    domain, description = f"{{{Kind.DOMAIN.namespace}}}", registry.description
    for contact in root.iter(f"{domain}contact"):
        if contact.get("type") in description.roles:
            contact.set("type", "tech")
    ids = (f"{domain}contact", f"{domain}registrant", f"{{{Kind.CONTACT.namespace}}}id")
    for element in root.iter(*ids):
        if element.text and description.contact.longest_id >= max(
            len(element.text), _LONGEST_ID + 1
        ):
            element.text = "any-id"
    etree.strip_elements(
        root, *(f"{domain}{kind}" for kind in SETS if kind in description.replaces)
    )
    return root
