"""An object as plain values that history can compare and keep. The keys are stored."""

from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from typing import Any

from console.epp.contact import Contact, ContactDetails
from console.epp.domain import Domain, DomainContact, NameServer, sets_of
from console.epp.host import Host
from console.epp.names import canonical, canonical_address
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.response import ExtensionData, Response
from console.epp.sets import ObjectSet
from console.epp.values import Status
from console.records import dataclass

Snapshot = dict[str, Any]  # each value is text, a sorted list of texts, or a truth
CODE = "transfer_code"  # a change of it has no values

# These follow from the rest, or from a command that has yet to end.
_DERIVED = {"ok", "linked", "inactive", "pendingCreate", "pendingUpdate", "pendingRenew"}


@dataclass(frozen=True)
class Change:
    field: str
    before: Any
    after: Any
    title: str = ""  # of an extension's field

    @property
    def is_list(self) -> bool:
        return isinstance(self.after, list)

    @property
    def added(self) -> set[str]:
        return set(self.after) - set(self.before)

    @property
    def removed(self) -> set[str]:
        return set(self.before) - set(self.after)


def snapshot(reading: Response) -> Snapshot:
    info = reading.require(ObjectInfo)
    values: Snapshot = {"exists": True, "sponsor": info.sponsor}
    if isinstance(info, Domain):
        values |= {
            "expires": moment_value(info.expires) if info.expires else None,
            "nameservers": server_items(info.nameservers),
            "registrant": info.registrant,
            "contacts": contact_items(info.contacts),
            **{kind.value: name for kind, name in sets_of(info).items()},
        }
    elif isinstance(info, ObjectSet):
        values |= {
            "nameservers": server_items(info.nameservers),
            "keys": sorted(info.keys),
            "contacts": contact_items(info.contacts),
        }
    elif isinstance(info, Host):
        values["addresses"] = address_items(info.addresses)
    elif isinstance(info, Contact):
        values |= detail_values(info.details)
        if (disclosure := info.details.disclosure) and disclosure.fields:
            flag = "published" if disclosure.show else "withheld"
            values["disclosure"] = " ".join((flag, *sorted(disclosure.fields)))
    values["statuses"] = status_items(info.statuses)
    for field, parts in extension_parts(reading).items():
        facts = (fact for part in parts for fact in part.lasting_facts() if fact[1])
        values[field] = sorted({" ".join(" ".join(fact).split()) for fact in facts})
    return values


def extension_parts(reading: Response) -> dict[str, list[ExtensionData]]:
    """Not the stages of the life cycle: they pass by themselves."""
    parts: dict[str, list[ExtensionData]] = {}
    for part in reading.extension_data():
        if part.title and part.lasting_facts() and not (part.stages() or part.snapshot()):
            parts.setdefault(part.type.partition(".")[0], []).append(part)
    return parts


def extension_titles(*readings: Response | None) -> dict[str, str]:
    every = (extension_parts(reading) for reading in readings if reading)
    return {field: parts[0].title for some in every for field, parts in some.items()}


def compare(before: Snapshot, after: Snapshot, titles: Mapping[str, str]) -> list[Change]:
    changes = []
    for field in after | before:
        old, new = before.get(field), after.get(field)
        if isinstance(old, list) or isinstance(new, list):
            old, new = old or [], new or []
        elif field != "exists":
            old, new = old or None, new or None
        if _essence(field, old) != _essence(field, new):
            changes.append(Change(field, old, new, titles.get(field, "")))
    return changes


def _essence(field: str, value: Any) -> Any:
    if field == "expires" and value:
        return value[:10]  # some registries do not keep the time of day steady
    if field in ("sponsor", "registrant") and value:
        return value.casefold()
    return sorted(map(str.casefold, value)) if field == "contacts" else value


def chained(changes: Iterable[Change]) -> list[Change]:
    """What changes that followed each other come to."""
    net: dict[str, Change] = {}
    for change in changes:
        first = net.get(change.field, change)
        net[change.field] = Change(change.field, first.before, change.after, change.title)
    return [item for item in net.values() if item.before != item.after or item.field == CODE]


def moment_value(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="seconds").replace("+00:00", "Z")


def server_items(servers: Iterable[NameServer]) -> list[str]:
    return sorted(
        {
            " ".join((canonical(Kind.HOST, server.name), *address_items(server.addresses)))
            for server in servers
        }
    )


def contact_items(contacts: Iterable[DomainContact]) -> list[str]:
    return sorted({f"{contact.role or 'contact'} {contact.id}" for contact in contacts})


def address_items(addresses: Iterable[str]) -> list[str]:
    return sorted(set(map(canonical_address, addresses)))


def status_items(statuses: Iterable[Status]) -> list[str]:
    return sorted({status.code for status in statuses} - _DERIVED)


def detail_values(details: ContactDetails) -> dict[str, str]:
    """Only those that are there: an update leaves out what it does not change."""
    values: dict[str, str | None] = {"email": details.email}
    for field, phone in (("voice", details.voice), ("fax", details.fax)):
        values[field] = " x".join(filter(None, (phone.number, phone.extension))) if phone else None
    for postal in details.postal:
        values |= {f"name:{postal.form}": postal.name, f"org:{postal.form}": postal.organisation}
        if place := postal.address:
            lines = (*place.street, place.postcode, place.city, place.region, place.country)
            values[f"addr:{postal.form}"] = ", ".join(filter(None, lines))
    return {key: value for key, value in values.items() if value is not None}
