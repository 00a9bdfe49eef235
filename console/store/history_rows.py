"""How a row of history holds what changed."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import astuple

from console.epp.names import to_unicode
from console.epp.snapshots import CODE, Change, chained
from console.store.listing import searchable

# To undo these, their values say all. For the others, the readings are kept too.
_PLAIN = {"exists", "name", "sponsor", "expires", "nameservers", "registrant", "contacts", CODE}


def read_changes(text: str) -> tuple[Change, ...]:
    return tuple(Change(*item) for item in json.loads(text))


def add_changes(
    connection: sqlite3.Connection,
    row_id: int,
    more: Sequence[Change],
    frames: tuple[str, str],
    *,
    awaits_reading: bool = False,
) -> None:
    """`frames` are the readings before and after. A renamed host's row follows it."""
    (row,) = connection.execute("SELECT name, who, changes FROM history WHERE id = ?", (row_id,))
    changes = chained((*read_changes(row["changes"]), *more))
    name = next((change.after for change in changes if change.field == "name"), row["name"])
    words = [name, to_unicode(name), row["who"]]
    for side in (side for change in changes for side in (change.before, change.after)):
        words += side if isinstance(side, list) else [side] * isinstance(side, str)
    connection.execute(
        "UPDATE history SET name = ?, changes = ?, search = ?, awaits_reading = ? WHERE id = ?",
        (
            name,
            json.dumps(list(map(astuple, changes))),
            searchable(*words),
            awaits_reading,
            row_id,
        ),
    )
    if all(frames) and any(change.field not in _PLAIN for change in more):
        connection.execute(
            "INSERT INTO history_readings VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET later = ?3",
            (row_id, *frames),
        )
