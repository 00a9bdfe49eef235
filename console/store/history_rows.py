"""How a row of history follows its command, and holds what changed."""

import json
from collections.abc import Sequence
from dataclasses import astuple

from console.epp.names import to_unicode
from console.epp.snapshots import CODE, Change, chained
from console.epp.statuses import UPDATE_LOCK
from console.store.database import Database, replacing_on
from console.store.listing import searchable

# To undo these, their values say all. For the others, the readings are kept too.
_PLAIN = {"exists", "name", "sponsor", "expires", "nameservers", "registrant", "contacts", CODE}


def read_changes(text: str) -> tuple[Change, ...]:
    return tuple(Change(*item) for item in json.loads(text))


def add_changes(
    database: Database,
    row_id: int,
    more: Sequence[Change],
    frames: tuple[str, str],
    *,
    awaits_reading: bool = False,
) -> None:
    """`frames` are the readings before and after. A renamed host's row follows it."""
    row = database.row("SELECT name, who, changes FROM history WHERE id = ?", row_id)
    changes = chained((*read_changes(row["changes"]), *more))
    name = next((change.after for change in changes if change.field == "name"), row["name"])
    words = [name, to_unicode(name), row["who"]]
    for side in (side for change in changes for side in (change.before, change.after)):
        words += side if isinstance(side, list) else [side] * isinstance(side, str)
    database.write(
        "UPDATE history SET name = ?, changes = ?, search = ?, awaits_reading = ? WHERE id = ?",
        *(name, json.dumps(list(map(astuple, changes))), searchable(*words)),
        *(awaits_reading, row_id),
    )
    if all(frames) and any(change.field not in _PLAIN for change in more):
        statement = f"INSERT INTO history_readings VALUES (?, ?, ?) {replacing_on('id', 'later')}"
        database.write(statement, row_id, *frames)


def begin_for(database: Database, entry_id: int) -> None:
    """As the command is journalled. None for one that lifts an update lock, or puts it back."""
    database.write(
        "INSERT INTO history (profile_id, at, kind, name, verb, ours, who, job, entry, outcome, "
        "awaits_reading, search) SELECT profile_id, sent, kind, target, verb, TRUE, who, job, id, "
        "outcome, TRUE, lower(target || ? || who) FROM journal j WHERE id = ? AND kind IS NOT NULL "
        "AND NOT (verb = 'update' AND contains(request, ?) AND EXISTS (SELECT 1 FROM relocks r "
        "WHERE (r.profile_id, r.kind, r.name) = (j.profile_id, j.kind, j.target)))",
        *("\n", entry_id, UPDATE_LOCK),
    )


def follow_outcome(database: Database, entry_id: int, outcome: str, charge: str) -> None:
    database.write(
        "UPDATE history SET outcome = ?, charge = ?, "
        "awaits_reading = ? AND (awaits_reading OR changes = '[]'), "
        "ours = ? OR changes = '[]' OR verb NOT IN ('update', 'renew') WHERE entry = ?",
        *(outcome, charge, outcome != "refused"),
        *(outcome not in ("refused", "not applied"), entry_id),
    )
