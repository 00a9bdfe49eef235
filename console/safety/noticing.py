"""Storing a reading, and with it the history of what has changed since the last."""

import time
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from console.epp.attribution import Attempt, Sighting, share_out
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.reply import read_stored_response
from console.epp.sameness import is_same_reading
from console.epp.snapshots import Change
from console.i18n import tr
from console.safety.account import Account
from console.session.exchange import Answer
from console.store.database import to_moment
from console.store.history import Frames
from console.store.journal import Entry, Outcome
from console.store.objects import Basis, Holding, ObjectRow
from console.store.readings import Reading
from console.wording.times import utc_text

_MAY_LAND_FOR = timedelta(days=1)
_RECENT = 50


def store_reading(account: Account, name: str, answer: Answer, holding: Holding) -> None:
    info = answer.response.require(ObjectInfo)
    reading = Reading.of(info, name, answer.frame.text, holding)
    store_readings(account, info.kind, [(reading, answer.sent)])


def store_readings(
    account: Account,
    kind: Kind,
    readings: Sequence[tuple[Reading, float]],
    *,
    have_waited: bool = False,
) -> None:
    """Each with when it was asked for. While they `have_waited`, newer ones may have come."""
    objects, kept = account.store.objects, []
    with objects.alone():
        bases = objects.bases(kind, (reading.name for reading, _ in readings))
        for reading, asked in readings:
            name, frame, is_ours = reading.name, reading.frame, reading.holding == Holding.OURS
            basis = bases.get(name) or Basis()
            if have_waited and asked < basis.read_at <= time.time():
                continue
            is_new = basis.frame and not (
                basis.is_ours == is_ours and is_same_reading(basis.frame, frame)
            )
            if basis.awaits_reading or is_new or name not in bases:
                new = Sighting(read_stored_response(frame), is_ours)
                _notice(account, kind, name, new, (basis.frame, frame), to_moment(asked))
            kept.append(reading)
        objects.save_all(kind, kept)


def store_refusal(
    account: Account, kind: Kind, name: str, holding: Holding, asked: datetime
) -> None:
    objects = account.store.objects
    with objects.alone():
        new = Sighting(None, is_ours=False, exists=holding is not Holding.GONE)
        _notice(account, kind, name, new, (objects.last_frame(kind, name) or "", ""), asked)
        objects.set_unreadable(kind, name, holding)


def _notice(
    account: Account, kind: Kind, name: str, new: Sighting, frames: Frames, asked: datetime
) -> None:
    store = account.store
    awaiting = store.history.awaiting_reading(kind, name)
    commands = [(event, store.journal.get(event.entry or 0)) for event in awaiting]
    attempts = [
        Attempt(entry.id, entry.intent, entry.request, _is_sure(entry, asked))
        for _, entry in commands
        if entry and _may_show(entry)
    ]
    old = _last_sighting(store.objects.row(kind, name), frames[0])
    is_lifted = any((debt.kind, debt.name) == (kind, name) for debt in store.relocks.owed())
    shares = share_out(old, new, attempts, lock_is_lifted=is_lifted)
    at = time.time()
    for event, entry in commands:
        changes = shares.ours.get(event.entry or 0, [])
        awaits_more = entry is not None and _awaits_more(entry, asked, changes)
        store.history.account_for(event, changes, frames, awaits_more=awaits_more)
        if changes:  # ours start from what the others left
            at = min(at, event.at.timestamp() - 0.001)
    others = _without_renamed_hosts(account, name, shares.others, frames)
    if others and not _came_by_renaming(account, kind, name, others):
        note = _registrys_account(old, new)
        store.history.add(kind, name, verb_of(others), others, frames, at=at, note=note)


def _last_sighting(known: ObjectRow | None, frame: str) -> Sighting | None:
    if known is None or known.read_at is None:
        return None
    if known.holding is Holding.GONE or not frame:
        return Sighting(None, is_ours=False, exists=known.holding is not Holding.GONE)
    is_shown = known.holding is Holding.OURS or known.statuses
    return Sighting(
        read_stored_response(frame) if is_shown else None, known.holding is Holding.OURS
    )


def _is_sure(entry: Entry, asked: datetime) -> bool:
    """On another connection, a reading may have been on its way while the command was."""
    return entry.outcome is Outcome.APPLIED and entry.ended <= asked


def _may_show(entry: Entry) -> bool:
    is_recent = datetime.now(UTC) - entry.sent < _MAY_LAND_FOR
    return entry.is_open or entry.took_effect or (entry.may_land_late and is_recent)


def _awaits_more(entry: Entry, asked: datetime, changes: Sequence[Change]) -> bool:
    if entry.intent.deletes and not _is_sure(entry, asked):  # the purge is its doing too
        return _may_show(entry) and not any(change.field == "exists" for change in changes)
    return _may_show(entry) and not (changes or _is_sure(entry, asked))


def _without_renamed_hosts(
    account: Account, name: str, changes: Sequence[Change], frames: Frames
) -> list[Change]:
    """Our renaming of a host changes the domains that use it, and is recorded as that."""
    history, rest = account.store.history, [item for item in changes if item.field != "nameservers"]
    for change in (item for item in changes if item.field == "nameservers"):
        servers = change.before
        for event in (e for host in change.added for e in history.of(Kind.HOST, host, _RECENT)):
            was = next((item.before for item in event.changes if item.field == "name"), None)
            if event.is_ours and was in change.removed and was in servers:
                renamed = sorted({*servers, event.name} - {was})
                step, servers = [Change(change.field, servers, renamed)], renamed
                at, note = event.at.timestamp(), tr("The host was renamed.")
                history.add(
                    Kind.DOMAIN, name, "update", step, frames, at=at, note=note, cause=event
                )
        rest += [Change(change.field, servers, change.after)] * (servers != change.after)
    return rest


def _came_by_renaming(account: Account, kind: Kind, name: str, changes: Sequence[Change]) -> bool:
    """A host that we gave a name which was free is not a new one."""
    if kind is not Kind.HOST or verb_of(changes) != "create":
        return False
    latest = account.store.history.of(kind, name, 1)
    return any(change.field == "name" for event in latest for change in event.changes)


def verb_of(changes: Sequence[Change]) -> str:
    """What someone else's change amounts to."""
    by_field = {change.field: change for change in changes}
    if exists := by_field.get("exists"):
        return "create" if exists.after else "delete"
    if "sponsor" in by_field:
        return "transfer"
    if "statuses" in by_field and "pendingDelete" in by_field["statuses"].added:
        return "delete"
    expires = by_field.get("expires")
    is_renewal = expires and len(changes) == 1 and (expires.after or "") > (expires.before or "~")
    return "renew" if is_renewal else "update"


def _registrys_account(old: Sighting | None, new: Sighting) -> str:
    was, now = (
        side.reading.find(ObjectInfo) if side and side.reading else None for side in (old, new)
    )
    if not (was and now and now.updated and now.updated_by) or now.updated == was.updated:
        return ""
    return tr(
        "The registry has it as last changed by {who}, {when}.",
        who=now.updated_by,
        when=utc_text(now.updated),
    )
