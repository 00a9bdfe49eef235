"""Sharing out the difference between two readings among the commands that were sent between them.

Each command is taken back from the later reading, the newest first. What then still differs from
the earlier reading was done by someone else.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

from console.epp import snapshots
from console.epp.command import Action
from console.epp.contact import ContactUpdate
from console.epp.domain import DomainRenew, DomainUpdate, sets_of
from console.epp.host import HostUpdate
from console.epp.intent import Intent
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.recall import extension_evidence, recall
from console.epp.response import Response
from console.epp.sets import SetUpdate
from console.epp.snapshots import CODE, Change, Snapshot, compare, snapshot
from console.epp.statuses import UPDATE_LOCK
from console.records import dataclass

_GONE: Snapshot = {"exists": False}
_LEAVING = ("exists", "sponsor", "expires")


@dataclass(frozen=True)
class Sighting:
    """What the registry showed of an object."""

    reading: Response | None  # None: it refused
    is_ours: bool
    exists: bool = True

    @cached_property
    def values(self) -> Snapshot:
        return snapshot(self.reading) if self.reading else {"exists": self.exists}


@dataclass(frozen=True)
class Attempt:
    """A command of ours that no reading has accounted for yet."""

    id: int
    intent: Intent
    frame: str
    is_sure: bool  # that it took effect; if not, it gets only what visibly changed as it asked

    @cached_property
    def command(self) -> Action | None:
        return recall(self.intent, self.frame) if self.intent.verb != "create" else None

    @cached_property
    def lists(self) -> dict[str, tuple[list[str], list[str]]]:
        """By field, what it adds and what it removes."""
        command = self.command
        if isinstance(command, ContactUpdate):
            add, remove = map(snapshots.status_items, (command.add, command.remove))
            return {"statuses": (add, remove)}
        if not isinstance(command, DomainUpdate | HostUpdate | SetUpdate):
            return {}
        readers: dict[str, Callable[[Any], list[str]]] = {
            "nameservers": snapshots.server_items,
            "contacts": snapshots.contact_items,
            "addresses": snapshots.address_items,
            "keys": sorted,
            "statuses": snapshots.status_items,
        }
        sides = vars(command.add), vars(command.remove)
        return {
            field: (read(sides[0][field]), read(sides[1][field]))
            for field, read in readers.items()
            if field in sides[0]
        }

    @cached_property
    def values(self) -> dict[str, str]:
        """By field, what it sets."""
        command = self.command
        if isinstance(command, DomainUpdate):
            sets = {kind.value: name for kind, name in sets_of(command).items()}
            return sets | ({} if command.registrant is None else {"registrant": command.registrant})
        return snapshots.detail_values(command.change) if isinstance(command, ContactUpdate) else {}


@dataclass(frozen=True)
class Shares:
    ours: Mapping[int, list[Change]]  # by the command's id
    others: list[Change]


def share_out(
    old: Sighting | None,
    new: Sighting,
    attempts: Sequence[Attempt],
    *,
    lock_is_lifted: bool = False,
) -> Shares:
    """`old` is None for a first reading. `lock_is_lifted`: by us, only for the time of a change."""
    titles = snapshots.extension_titles(old.reading if old else None, new.reading)
    ours: dict[int, list[Change]] = {}
    is_whole = new.is_ours and (old is None or old.is_ours or not old.exists)
    base = dict(old.values) if old else None
    state = dict(new.values)
    if not is_whole:  # another registrar's object shows us more or less, as the registry pleases
        base, state = _standing(old, new)
    for values in (base, state) if lock_is_lifted and is_whole else ():
        if values and "statuses" in values:
            values["statuses"] = sorted({*values["statuses"], UPDATE_LOCK})
    # A doubtful command gets only what the sure ones leave.
    waiting = sorted(attempts, key=lambda attempt: (attempt.is_sure, attempt.id))
    while waiting:
        attempt = waiting.pop()
        if (renaming := _renaming(attempt, old, new)) is not None:
            ours[attempt.id], state = renaming, dict(base or {})
            continue
        earlier = [other for other in waiting if other.is_sure]
        before = _taken_back(attempt, earlier, base, state, new)
        before |= _extensions_before(attempt, old, new) if is_whole else {}
        ours[attempt.id] = compare(before, state, titles)
        if attempt.is_sure and getattr(attempt.command, "auth_info", None):
            ours[attempt.id].append(Change(CODE, None, None))
        state = before
    return Shares(ours, compare(base, state, titles) if base and state else [])


def _standing(old: Sighting | None, new: Sighting) -> tuple[Snapshot | None, Snapshot]:
    if old is None:
        return None, {field: new.values.get(field) for field in _LEAVING}
    if not (old.is_ours or new.is_ours):
        return None, {}
    fields = _LEAVING if old.reading and new.reading else _LEAVING[: 1 + new.exists]
    return {f: old.values.get(f) for f in fields}, {f: new.values.get(f) for f in fields}


def _renaming(attempt: Attempt, old: Sighting | None, new: Sighting) -> list[Change] | None:
    """A renamed host is not there under its old name, so the command must tell the rest."""
    command = attempt.command
    if new.exists or not isinstance(command, HostUpdate) or not command.new_name:
        return None
    before = (old.values if old else {}) | {"name": attempt.intent.target}
    after = before | {"name": canonical(Kind.HOST, command.new_name)}
    for field, (add, remove) in attempt.lists.items():
        after[field] = sorted(set(before.get(field, ())) - set(remove) | set(add))
    return compare(before, after, {})


def _taken_back(
    attempt: Attempt,
    earlier: Sequence[Attempt],
    base: Snapshot | None,
    state: Snapshot,
    new: Sighting,
) -> Snapshot:
    verb = attempt.intent.verb
    if verb == "create":
        is_new = new.is_ours and not (base and base["exists"] and not attempt.is_sure)
        return dict(_GONE) if is_new else dict(state)
    if verb == "update":
        return _before_update(attempt, earlier, base, state) if "statuses" in state else dict(state)
    if isinstance(attempt.command, DomainRenew):
        return state | _before_renewal(attempt, attempt.command, base, state)
    if base is None:
        return state | {"exists": True} if verb == "delete" and attempt.is_sure else dict(state)
    return _before_life_event(attempt, base, state, new)


def _before_update(
    attempt: Attempt, earlier: Sequence[Attempt], base: Snapshot | None, state: Snapshot
) -> Snapshot:
    before = dict(state)
    if base is None and not attempt.is_sure:
        return before
    known = base if base and base["exists"] else None
    for field, (add, remove) in attempt.lists.items():
        held = _by_key(field, state.get(field, ()))
        added, removed = _by_key(field, add), _by_key(field, remove)
        was = _by_key(field, known.get(field, ())) if known else dict(removed)
        for other in earlier:
            more, less = (_by_key(field, side) for side in other.lists.get(field, ((), ())))
            was = {key: item for key, item in was.items() if key not in less} | more
        done = (added.keys() & held.keys()) | (removed.keys() - held.keys())
        kept = (item for key, item in held.items() if key not in done)
        before[field] = sorted((*kept, *(was[key] for key in done & was.keys())))
    previous = dict(known or {})
    for other in earlier:
        previous |= other.values
    for field, value in attempt.values.items():
        if attempt.is_sure or value.casefold() == (state.get(field) or "").casefold():
            before[field] = previous.get(field)
    # Some registries reset the disclosure in any update that leaves it out.
    if known and isinstance(command := attempt.command, ContactUpdate):
        is_its = attempt.is_sure or command.change.disclosure
        before |= {"disclosure": known.get("disclosure")} if is_its else {}
    return before


def _by_key(field: str, items: Collection[str]) -> dict[str, str]:
    """A name server is removed by its name alone, whatever addresses it has."""
    return {
        (item.split()[0] if field == "nameservers" else item.casefold()): item for item in items
    }


def _before_renewal(
    attempt: Attempt, renewal: DomainRenew, base: Snapshot | None, state: Snapshot
) -> Snapshot:
    def days_on(values: Snapshot | None) -> timedelta | None:
        expires = values.get("expires") if values else None
        return datetime.fromisoformat(expires).date() - renewal.current_expiry if expires else None

    slack, then, now = timedelta(days=1), days_on(base), days_on(state)
    if now is None or now <= slack:
        return {}
    if base and then is not None and abs(then) <= slack:
        return {"expires": base["expires"]}
    return (
        {"expires": f"{renewal.current_expiry}{state['expires'][10:]}"} if attempt.is_sure else {}
    )


def _before_life_event(
    attempt: Attempt, base: Snapshot, state: Snapshot, new: Sighting
) -> Snapshot:
    """A deletion, a step of a transfer, or an extension's verb: the registry decides the effect."""
    verb, fields = attempt.intent.verb, []
    was, now = set(base.get("statuses", ())), set(state.get("statuses", ()))
    if verb.startswith("transfer-"):
        statuses = (was - now) & {"pendingTransfer"}
        has_moved = base.get("sponsor") != state.get("sponsor") and state.get("exists")
        if has_moved and verb == ("transfer-request" if new.is_ours else "transfer-approve"):
            fields = ["sponsor", "expires"]
    else:
        moved = now - was if attempt.intent.deletes else was - now
        statuses = {code for code in moved if code.startswith("pendingDelete")}
        if attempt.intent.deletes and not new.exists:
            fields = ["exists"]
        elif verb == "give-away" and not new.is_ours:
            fields = ["sponsor"]
        elif attempt.is_sure and not attempt.intent.deletes:
            fields = [field for field in state | base if field != "statuses"]
        elif statuses:
            fields = ["expires"]
        if statuses or attempt.is_sure:
            statuses |= {code for code in was ^ now if not code.startswith(("client", "pending"))}
    if fields and base.get("exists") is False and state.get("exists"):
        return dict(_GONE)
    before = state | {field: base.get(field) for field in fields if field in state | base}
    return before | ({"statuses": sorted(now ^ statuses)} if statuses else {})


def _extensions_before(attempt: Attempt, old: Sighting | None, new: Sighting) -> Snapshot:
    """An extension's data is a command's doing if, as it was before, it would not be as asked."""
    if attempt.intent.verb != "update" or new.reading is None or not (old or attempt.is_sure):
        return {}
    was = snapshots.extension_parts(old.reading) if old and old.reading else {}
    now = snapshots.extension_parts(new.reading)
    shown, before = extension_evidence(attempt.frame, new.reading), {}
    for field in was | now if shown else ():
        others = (part for part in new.reading.extensions if part not in now.get(field, ()))
        undone = replace(new.reading, extensions=(*others, *was.get(field, ())))
        unmet = extension_evidence(attempt.frame, undone)
        if any(is_met and not unmet.get(wish) for wish, is_met in shown.items()):
            before[field] = old.values.get(field, []) if old else []
    return before
