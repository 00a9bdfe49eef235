"""The plan that undoes a change, and nothing else, from how the object is now."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import replace

from console.epp.command import Action, CommandExtension
from console.epp.contact import Contact, ContactDetails, ContactUpdate, PostalInfo
from console.epp.domain import Domain, DomainContact, DomainUpdate, NameServer
from console.epp.host import Host, HostUpdate
from console.epp.masking import MASK
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import SETS, Kind
from console.epp.national.adapting import FieldValues
from console.epp.national.replies import state_values
from console.epp.objects import ObjectInfo
from console.epp.reply import read_stored_response
from console.epp.response import Response
from console.epp.sets import ObjectSet, SetParts
from console.epp.snapshots import CODE, Change, chained, compare, snapshot
from console.epp.statuses import SETTABLE, UPDATE_LOCK, forbidding_status, status_name
from console.epp.values import Status
from console.errors import InputError
from console.extension_loader import declared
from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.safety.fetching import fetch, others_claim
from console.safety.relocking import status_update, unlock_command
from console.safety.settling import review
from console.store.history import Event
from console.wording.history import describe_changes, field_title
from console.wording.objects import status_in_the_way
from console.workflows import domains, hosts
from console.workflows.contacts.disclosure import Choice, restated
from console.workflows.contacts.editing import plan_contact_edit
from console.workflows.national.answers import change_between, editable_fields, sent_with
from console.workflows.plans.plan import NothingToChange, Plan, Step
from console.workflows.sets import plan_set_edit

_FINAL = {
    "create": tr("A creation cannot be undone. You can delete it, which is a change of its own."),
    "renew": tr("A renewal cannot be undone: the registry keeps the new expiry date."),
    "delete": tr(
        "A deletion cannot be undone here. While a domain is in redemption, Restore on its page "
        "brings it back, at a price."
    ),
    "transfer": tr("A transfer cannot be undone: only a new one, with the code, moves it again."),
    "transfer-reject": tr("A rejection cannot be undone: the other registrar must ask again."),
    "transfer-cancel": tr("A cancellation cannot be undone: request the transfer again."),
}
_PLAIN_FIELDS = (
    "nameservers",
    "registrant",
    "contacts",
    "addresses",
    "name",
    "statuses",
    "keys",
    *SETS,
)
_DETAILS = ("email", "voice", "fax", "disclosure", "name", "org", "addr")


@dataclass(frozen=True)
class PutBack:
    plan: Plan | None  # None: nothing is left that can be undone
    changed_since: tuple[str, ...] = ()
    final: tuple[str, ...] = ()  # what cannot be undone


def why_final(event: Event) -> str | None:
    """Why no part of it can be undone."""
    if event.verb == "update":
        return None
    other = "transfer" if event.verb.startswith("transfer") else ""
    return _FINAL.get(event.verb) or _FINAL.get(other) or tr("The console cannot undo this.")


async def plan_put_back(account: Account, events: Sequence[Event]) -> PutBack:
    """`events` are of one object, oldest first. Reads it afresh, and changes nothing."""
    final = list(dict.fromkeys(filter(None, map(why_final, events))))
    updates = [event for event in events if not why_final(event)]
    if not updates:
        return PutBack(None, final=tuple(final))
    kind, name = events[0].kind, events[0].name
    await review(account, name)
    now = (await fetch(account, kind, name)).response
    info = now.require(ObjectInfo)
    if claim := others_claim(account, info):
        raise InputError(f"{to_unicode(name)}: {claim}")
    frames = [pair for pair in map(account.store.history.frames, updates) if all(pair)]
    ends = (frames[0][0], frames[-1][1]) if frames else ()
    readings = tuple(map(read_stored_response, ends))
    held = snapshot(now) | {"name": name}
    steps_back: dict[str, Change] = {}  # from how it is to how it should be
    since: list[Change] = []
    for change in chained(change for event in updates for change in event.changes):
        field, titles = change.field, {change.field: change.title}
        possible, why = _possible_part(account, info, change, readings)
        final += filter(None, [why])
        if possible is None:
            continue
        wanted = possible.before
        if possible.is_list:
            wanted = _list_put_back(possible, held.get(field, []))
        value = {field: held.get(field)}
        steps_back |= {step.field: step for step in compare(value, {field: wanted}, titles)}
        if compare(value, {field: change.before}, titles):
            since += compare({field: change.after}, value, titles)
    if steps_back and (status := forbidding_status("update", info.status_codes)):
        raise InputError(status_in_the_way(status))
    plan = await _plan(account, now, steps_back, readings) if steps_back else None
    return PutBack(plan, tuple(describe_changes(since)), tuple(final))


def _list_put_back(change: Change, held: Sequence[str]) -> list[str]:
    if change.field not in ("nameservers", "ttl"):
        return sorted(set(held) - change.added | change.removed)
    # Their items are a name and its values, and a name can be there only once.
    touched = {item.split()[0] for item in change.added | change.removed}
    return sorted({item for item in held if item.split()[0] not in touched} | change.removed)


def _possible_part(
    account: Account, info: ObjectInfo, change: Change, readings: Sequence[Response]
) -> tuple[Change | None, str | None]:
    """As much of the change as can be undone, and what to say of the rest."""
    field, title = change.field, field_title(change)
    if field == CODE:
        return None, tr("The old transfer code cannot be put back: the console keeps no codes.")
    if field == "statuses":
        theirs = (change.added | change.removed) - set(SETTABLE[info.kind])
        names = ", ".join(map(status_name, sorted(theirs)))
        why = tr("Only the registry sets and lifts: {statuses}.", statuses=names)
        old, new = (sorted(set(side) - theirs) for side in (change.before, change.after))
        return Change(field, old, new), why if theirs else None
    if field in _PLAIN_FIELDS and (change.before is not None):
        return change, None
    is_detail = field.partition(":")[0] in _DETAILS
    is_own = readings and _own_fields_back(account, info.kind, *readings, readings[-1])
    if field == account.features.registry.description.key and is_own:
        return change, None
    undoings = declared("workflows", "UNDOING", account.features.services)
    if not (is_detail or field in _PLAIN_FIELDS or any(item.field == field for item in undoings)):
        return None, tr("{what}: Put back cannot undo this.", what=title)
    if field in _PLAIN_FIELDS and not readings:
        return None, tr("{what}: it had none before, or none that the console saw.", what=title)
    if not readings or compare(
        {field: snapshot(readings[0]).get(field)}, {field: change.before}, {}
    ):
        return None, tr("{what}: the console has no reading of how it was before.", what=title)
    if change.before is None and field.partition(":")[0] in ("disclosure", "name", "addr"):
        return None, tr(
            "{what}: it had none before, and the protocol cannot remove it.", what=title
        )
    return change, None


async def _plan(
    account: Account, now: Response, back: Mapping[str, Change], readings: Sequence[Response]
) -> Plan:
    info = now.require(ObjectInfo)
    name, before = canonical(info.kind, info.name), readings[0] if readings else now
    steps: tuple[Step, ...] = (Step(status_update(info.kind, name), info),)
    lines = describe_changes(back.values())
    with contextlib.suppress(NothingToChange):
        steps = (await _plan_edit(account, info, back, before)).steps
    *first, last = steps
    lines += [
        tr("Create the host {name} again", name=to_unicode(vars(step.command)["name"]))
        for step in first
    ]
    extensions: list[CommandExtension] = []
    for undoing in declared("workflows", "UNDOING", account.features.services):
        if undoing.field in back:
            extensions += filter(None, [undoing.undo(*readings, now)])
    if account.features.registry.description.key in back:
        extensions += filter(None, [_own_fields_back(account, info.kind, *readings, now)])
    command, on = replace(last.command, extensions=tuple(extensions)), last.on
    if statuses := back.get("statuses"):
        reasons = {status.code: status.reason for status in before.require(ObjectInfo).statuses}
        add = tuple(Status(code, reasons.get(code)) for code in sorted(statuses.added))
        remove = tuple(Status(code) for code in sorted(statuses.removed - {UPDATE_LOCK}))
        command = _with_statuses(command, add, remove)
        if UPDATE_LOCK in statuses.removed:
            first, on = [*first, Step(unlock_command(info.kind, name))], None
    is_empty = command == status_update(info.kind, name) or (
        isinstance(command, DomainUpdate) and command == DomainUpdate(name, host_attributes=True)
    )
    return Plan(
        tr("Put back {name}", name=to_unicode(name)),
        tr("Put back {name}", name=to_unicode(name)),
        (*first, *[Step(command, on)] * (not is_empty or not first)),
        tuple(lines),
    )


def _own_fields_back(account: Account, kind: Kind, *readings: Response) -> FieldValues:
    """From the readings before the change, after it and now. Nothing masked, nor sent with it."""
    registry = account.features.registry
    old, new, held = map(state_values, readings)
    fields = editable_fields(registry, kind, "update")
    wanted = {
        item.key: (held if old.get(item.key) == new.get(item.key) else old).get(item.key, ())
        for item in fields
        if not item.with_new_holder and (item.may_clear or old.get(item.key))
    }
    whole = registry.description.objects[kind].updates_whole
    masked = (item for item in fields if MASK in (*old.get(item.key, ()), *held.get(item.key, ())))
    bound = {
        other.key for item in masked for other in (item, *sent_with(item, fields, whole=whole))
    }
    known = {key: texts for key, texts in wanted.items() if key not in bound}
    return change_between(fields, held, known, whole=whole)[0]


def _with_statuses(update: Action, add: tuple[Status, ...], remove: tuple[Status, ...]) -> Action:
    if isinstance(update, ContactUpdate):
        return replace(update, add=add, remove=remove)
    if isinstance(update, DomainUpdate):
        return replace(
            update,
            add=replace(update.add, statuses=add),
            remove=replace(update.remove, statuses=remove),
        )
    assert isinstance(update, HostUpdate)
    return replace(
        update,
        add=replace(update.add, statuses=add),
        remove=replace(update.remove, statuses=remove),
    )


async def _plan_edit(
    account: Account, info: ObjectInfo, back: Mapping[str, Change], before: Response
) -> Plan:
    wanted = snapshot(Response((), data=(info,))) | {key: item.after for key, item in back.items()}
    if isinstance(info, Host):
        name = wanted.get("name", canonical(info.kind, info.name))
        return hosts.plan_host_edit(info, name, tuple(wanted["addresses"]))
    if isinstance(info, Contact):
        old = before.require(Contact).details
        shown = Choice(restated(account, info))
        if "disclosure" in back:
            shown = Choice(old.disclosure, (field_title(back["disclosure"]),))
        return plan_contact_edit(info, _details_put_back(info.details, old, back), shown)
    servers = tuple(
        NameServer(name, tuple(ips)) for name, *ips in map(str.split, wanted["nameservers"])
    )
    pairs = (item.split(" ", 1) for item in wanted["contacts"])
    contacts = tuple(
        DomainContact(None if role == "contact" else role, name) for role, name in pairs
    )
    if isinstance(info, ObjectSet):
        return plan_set_edit(info, SetParts(servers, tuple(wanted["keys"]), contacts))
    assert isinstance(info, Domain)
    state = domains.DomainState(servers, wanted["registrant"], contacts, *map(wanted.get, SETS))
    return await domains.plan_edit(account, info, state)


def _details_put_back(
    now: ContactDetails, old: ContactDetails, back: Mapping[str, Change]
) -> ContactDetails:
    held, was = ({postal.form: postal for postal in side.postal} for side in (now, old))

    def postal(form: str) -> PostalInfo:
        def source(part: str) -> PostalInfo:
            is_back = f"{part}:{form}" in back or form not in held
            return was.get(form, PostalInfo(form)) if is_back else held[form]

        return PostalInfo(
            form, source("name").name, source("org").organisation, source("addr").address
        )

    forms = [form for form in held | was if form in held or f"name:{form}" in back]
    return ContactDetails(
        tuple(map(postal, forms)),
        (old if "voice" in back else now).voice,
        (old if "fax" in back else now).fax,
        (old if "email" in back else now).email,
    )
