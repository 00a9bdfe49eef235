"""Holding a reading against what a command asked for, one wish at a time."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date, timedelta

from console.epp.contact import Contact, ContactDetails, ContactUpdate, Disclosure
from console.epp.domain import Domain, DomainContact, DomainRenew, DomainUpdate, NameServer, sets_of
from console.epp.extending import extension_verb
from console.epp.host import Host, HostUpdate
from console.epp.intent import Intent
from console.epp.names import canonical, canonical_address
from console.epp.namespaces import Kind
from console.epp.national.effects import is_on_its_way_out
from console.epp.objects import ObjectInfo
from console.epp.recall import body_of, extension_evidence, recall
from console.epp.request import Request
from console.epp.response import Response
from console.epp.sets import ObjectSet, SetUpdate
from console.epp.statuses import status_name
from console.epp.values import Status
from console.i18n import tr
from console.records import dataclass
from console.registries.model import Description
from console.wording.differences import (
    FIELDS,
    contact_values,
    differences,
    disclosed_part,
    values_of,
)


@dataclass(frozen=True)
class Wish:
    field: str  # a key of FIELDS
    item: str  # of a list; or the new value, and "" to clear it
    is_removal: bool = False

    def words(self) -> str:
        template = tr("{field} without {item}") if self.is_removal else tr("{field}: {item}")
        return template.format(field=FIELDS[self.field], item=self.item or tr("none"))


# None: the reading leaves that field out, which shows nothing either way.
Findings = dict[Wish, bool | None]


def find(intent: Intent, frame: str, reading: Response) -> Findings:
    """For a create, an update or a renewal; a transfer code is never among them."""
    command, info = recall(intent, frame), reading.require(ObjectInfo)
    found: Findings = {}
    if isinstance(command, DomainRenew) and isinstance(info, Domain) and command.period:
        wanted = command.period.after(command.current_expiry)
        shown = is_same_day(info.expires.date(), wanted) if info.expires else None
        found[Wish("expires", wanted.isoformat())] = shown
    elif isinstance(command, DomainUpdate) and isinstance(info, Domain):
        found |= _of_domain(command, info)
        found |= _of_statuses(command.add.statuses, command.remove.statuses, info)
    elif isinstance(command, SetUpdate) and isinstance(info, ObjectSet):
        sides = (command.add, command.remove, info.parts)
        found |= _of_servers(*(side.nameservers for side in sides))
        found |= _of_list("keys", *(side.keys for side in sides))
        found |= _of_contacts(*(side.contacts for side in sides))
    elif isinstance(command, HostUpdate) and isinstance(info, Host):
        found |= _of_host(command, info)
        found |= _of_statuses(command.add.statuses, command.remove.statuses, info)
    elif isinstance(command, ContactUpdate) and isinstance(info, Contact):
        found |= _of_details(command.change, info.details)
        found |= _of_statuses(command.add, command.remove, info)
    return found | {
        Wish("extension", what): shown for what, shown in extension_evidence(frame, reading).items()
    }


def surprises_in(
    description: Description, request: Request, reading: Response, before: ObjectInfo | None
) -> list[str]:
    """How the reading after a change differs from what was asked (safety rule 9)."""
    intent, frame, info = request.intent, request.masked.text, reading.require(ObjectInfo)
    if verb := extension_verb(intent.verb):
        is_shown = verb.took_effect(body_of(frame), reading)
        return [tr("The registry does not show it done.")] * (is_shown is False)
    if intent.verb == "delete":
        is_kept = not is_on_its_way_out(description, info)
        return [tr("The registry still shows it, and not as deleted.")] * is_kept
    if intent.verb in ("transfer-approve", "transfer-reject", "transfer-cancel"):
        is_open = "pendingTransfer" in info.status_codes
        return [tr("The registry still shows the transfer as pending.")] * is_open
    found = find(intent, frame, reading)
    shown_now = values_of(info)
    surprises = [
        tr(
            "Asked for “{wish}”, but the registry shows {value}.",
            wish=wish.words(),
            value=f"“{shown_now[wish.field]}”" if shown_now.get(wish.field) else tr("none"),
        )
        if wish.field != "extension"
        else tr("Asked for “{wish}”, but the registry does not show it.", wish=wish.item)
        for wish, is_shown in found.items()
        if is_shown is False or (is_shown is None and not wish.is_removal)
    ]
    # Statuses follow from the rest, as "inactive" does from the name servers.
    asked = {"statuses", *(wish.field for wish in found)}
    if _sets_disclosure(intent, frame):  # the registry may state the same wish another way
        asked.add("disclosure")
    unasked = differences(before, info, asked) if before else []
    return surprises + [tr("This changed too, unasked: {what}.", what=what) for what in unasked]


def _sets_disclosure(intent: Intent, frame: str) -> bool:
    command = recall(intent, frame)
    return isinstance(command, ContactUpdate) and command.change.disclosure is not None


def is_same_day(one: date, other: date) -> bool:
    """With a day's slack: summer time moves a local midnight, and 29 February varies."""
    return abs(one - other) <= timedelta(days=1)


def _of_list(
    field: str, added: Iterable[str], removed: Iterable[str], now: Iterable[str]
) -> Findings:
    """What is both removed and added tells nothing."""
    add, remove, held = set(added), set(removed), {item.casefold() for item in now}
    return {
        **{Wish(field, item): item.casefold() in held for item in sorted(add - remove)},
        **{Wish(field, item, True): item.casefold() not in held for item in sorted(remove - add)},
    }


def _of_value(field: str, wanted: str, held: str | None) -> tuple[Wish, bool | None]:
    shown = None if wanted and not held else wanted.casefold() == (held or "").casefold()
    return Wish(field, wanted), shown


def _of_statuses(add: Collection[Status], remove: Collection[Status], info: ObjectInfo) -> Findings:
    added, removed, now = (
        {status_name(status.code): status.reason for status in side}
        for side in (add, remove, info.statuses)
    )
    found = _of_list("statuses", added, removed, now)
    for name in added.keys() & removed.keys():
        found[Wish("statuses", f"{name} ({added[name]})")] = now.get(name, "") == added[name]
    return found if now else dict.fromkeys(found)  # every object has a status, if only "ok"


def _of_servers(*sides: Iterable[NameServer]) -> Findings:
    """Those added, those removed, and those held."""
    added, removed, now = (
        {
            canonical(Kind.HOST, server.name): " ".join(sorted(_addresses(server.addresses)))
            for server in side
        }
        for side in sides
    )
    found = _of_list("nameservers", added, removed, now)
    for name in added.keys() & removed.keys():
        found[Wish("nameservers", f"{name} {added[name]}")] = now.get(name) == added[name]
    return found


def _of_contacts(*sides: Iterable[DomainContact]) -> Findings:
    return _of_list("contacts", *([f"{item.role} {item.id}" for item in side] for side in sides))


def _of_domain(update: DomainUpdate, domain: Domain) -> Findings:
    sides = (update.add, update.remove, domain)
    found = _of_servers(*(side.nameservers for side in sides))
    if not domain.nameservers and "inactive" not in domain.status_codes:
        found = dict.fromkeys(found)  # they may be there, and not shown
    of_contacts = _of_contacts(*(side.contacts for side in sides))
    found |= of_contacts if domain.contacts or domain.registrant else dict.fromkeys(of_contacts)
    if update.registrant is not None:
        found.update([_of_value("registrant", update.registrant, domain.registrant)])
    for kind, name in sets_of(update).items():
        found[Wish(kind, name)] = name == sets_of(domain).get(kind, "")
    return found


def _addresses(addresses: tuple[str, ...]) -> Iterator[str]:
    return map(canonical_address, addresses)


def _of_host(update: HostUpdate, host: Host) -> Findings:
    sides = (update.add.addresses, update.remove.addresses, host.addresses)
    found = _of_list("addresses", *map(_addresses, sides))
    if update.new_name:
        names = (canonical(Kind.HOST, name) for name in (update.new_name, host.name))
        found.update([_of_value("name", *names)])
    return found


def _of_details(change: ContactDetails, now: ContactDetails) -> Findings:
    held = contact_values(now)
    found = dict(_of_value(key, new, held.get(key)) for key, new in contact_values(change).items())
    return found | (_of_disclosure(change.disclosure, now.disclosure) if change.disclosure else {})


def _of_disclosure(wanted: Disclosure, held: Disclosure | None) -> Findings:
    template = tr("{part} published") if wanted.show else tr("{part} withheld")
    contradicted, found = wanted.contradicted_by(held), Findings()
    for field in wanted.fields:
        wish = Wish("disclosure", template.format(part=disclosed_part(field)))
        if field in contradicted:
            found[wish] = False
        elif held and held.show == wanted.show:
            found[wish] = found.get(wish, True) and held.names(field)
    return found
