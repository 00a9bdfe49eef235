"""What a message adds to history: who made a change and why, or one that no reading shows."""

from collections.abc import Sequence

from console.epp.reply import read_stored_response
from console.epp.snapshots import Change, compare, extension_titles, snapshot
from console.safety.account import Account
from console.safety.keeping import frame_before, shown_moment
from console.safety.noticing import verb_of
from console.store.history import Event
from console.store.inbox import Message

_RECENT = 50


def note_message(account: Account, message: Message, known: Sequence[Event]) -> None:
    """After its object was read again. `known` is the object's history before that reading."""
    kind, name, history = message.object_kind, message.object_name, account.store.history
    after = read_stored_response(message.frame)
    moment = shown_moment(after)
    if kind is None or (moment and moment[0] == "before"):
        return
    events = recent_events(account, message)
    if any(event.message == message.id for event in events):
        return
    untold = [event for event in events if event.message is None]
    frame = frame_before(account, after)
    if frame is None:
        seen = {event.id for event in known}
        for event in (event for event in untold if not event.is_ours and event.id not in seen):
            history.explain(event.id, message.id, message.sentence)
        return
    before = read_stored_response(frame)
    told = compare(snapshot(before), snapshot(after), extension_titles(before, after))
    same = next((event for event in untold if not event.is_ours and _shows(event, told)), None)
    if same:
        history.explain(same.id, message.id, message.sentence)
    elif told:
        at = (message.queued - account.recorder.clock_skew).timestamp()
        added = history.add(kind, name, verb_of(told), told, (frame, message.frame), at=at)
        history.explain(added, message.id, message.sentence)


def recent_events(account: Account, message: Message) -> list[Event]:
    kind = message.object_kind
    return account.store.history.of(kind, message.object_name, _RECENT) if kind else []


def _shows(event: Event, told: Sequence[Change]) -> bool:
    def covers(seen: Change, change: Change) -> bool:
        if change.is_list:
            return change.added <= seen.added and change.removed <= seen.removed
        return bool(change.after == seen.after)

    seen = {change.field: change for change in event.changes}
    return any(change.field in seen and covers(seen[change.field], change) for change in told)
