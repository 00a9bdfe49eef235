"""Adding a list to the known domains, and what that would overwrite."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from console.epp.names import to_unicode
from console.store import search
from console.store.database import Database
from console.store.remarks import Remarks

_AT_ONCE = 10_000  # between two such batches, the journal gets its turn to write
_MOST_EXAMPLES = 1000
_NAMED = (
    "FROM json_each(?) CROSS JOIN objects o "
    "ON o.profile_id = ? AND o.kind = 'domain' AND o.name = value"
)


@dataclass
class Overwrites:
    counts: Counter[str] = field(default_factory=Counter)  # by heading
    examples: list[tuple[str, str, str, str]] = field(default_factory=list)
    """The first of them: domain, heading, old value, new value."""


def overwrites(database: Database, profile_id: str, domains: Mapping[str, Remarks]) -> Overwrites:
    found = Overwrites()
    query = f"SELECT name, note, tags, fields {_NAMED} WHERE note || tags || fields <> ''"
    for batch in _batches([name for name, remarks in domains.items() if any(remarks)]):
        for row in database.rows(query, json.dumps(batch), profile_id):
            for lost in Remarks.from_row(row).lost_under(domains[row["name"]]):
                found.counts[lost[0]] += 1
                if len(found.examples) < _MOST_EXAMPLES:
                    found.examples.append((row["name"], *lost))
    return found


def add(
    database: Database, profile_id: str, domains: Mapping[str, Remarks], headings: Sequence[str]
) -> int:
    used = {heading: None for remarks in domains.values() for heading, _ in remarks.fields}
    with database.transaction() as connection:
        connection.executemany(
            "INSERT OR IGNORE INTO field_headings (profile_id, heading) VALUES (?, ?)",
            [(profile_id, heading) for heading in (*headings, *used) if heading in used],
        )
        connection.execute(
            "DELETE FROM last_imported WHERE "
            "(SELECT profile_id FROM objects WHERE id = last_imported.id) = ?",
            (profile_id,),
        )
    added = 0
    for batch in _batches(list(domains)):
        rows = [_new_row(profile_id, name, domains[name]) for name in batch]
        with database.transaction() as connection:
            last = connection.execute("SELECT coalesce(max(id), 0) FROM objects").fetchone()[0]
            new = connection.executemany(
                "INSERT OR IGNORE INTO objects (profile_id, kind, name, title, search, note, tags, "
                "fields) VALUES (?, 'domain', ?, ?, ?, ?, ?, ?)",
                rows,
            ).rowcount
            search.reindex(connection, range(last + 1, last + new + 1))
            connection.execute(
                "INSERT INTO last_imported SELECT id FROM objects WHERE id > ?", (last,)
            )
            if new < len(batch):
                _merge(connection, profile_id, {name: domains[name] for name in batch})
        added += new
    return added


def remove_field(database: Database, profile_id: str, heading: str) -> None:
    holding = database.rows(
        "SELECT name FROM objects WHERE profile_id = ? AND fields <> '' "
        "AND EXISTS (SELECT 1 FROM json_each(nullif(fields, '')) WHERE key = ?)",
        *(profile_id, heading),
    )
    for batch in _batches([row[0] for row in holding]):
        with database.transaction() as connection:
            rows = _named(connection, profile_id, batch)
            write_remarks(connection, [(r, Remarks.from_row(r).without(heading)) for r in rows])
    database.write(
        "DELETE FROM field_headings WHERE profile_id = ? AND heading = ?", profile_id, heading
    )


def write_remarks(
    connection: sqlite3.Connection, changes: Sequence[tuple[sqlite3.Row, Remarks]]
) -> None:
    """Each row has the columns of `search.DOMAIN_COLUMNS`."""
    connection.executemany(
        "UPDATE objects SET note = ?, tags = ?, fields = ?, search = ? WHERE id = ?",
        [(*new.columns(), search.text_of_row(row, new), row["id"]) for row, new in changes],
    )
    search.reindex(connection, [row["id"] for row, _ in changes])


def _batches(names: list[str]) -> Iterator[list[str]]:
    names.sort()  # in order, every index only grows at its end
    return (names[start : start + _AT_ONCE] for start in range(0, len(names), _AT_ONCE))


def _new_row(profile_id: str, name: str, remarks: Remarks) -> tuple[str, ...]:
    if "xn--" not in name and not any(remarks):  # most rows of a long list
        return profile_id, name, name, f"{name}\n", "", "", ""
    title = to_unicode(name)
    return profile_id, name, title, search.domain_text(name, title, remarks), *remarks.columns()


def _named(connection: sqlite3.Connection, profile_id: str, names: list[str]) -> list[sqlite3.Row]:
    query = f"SELECT o.{search.DOMAIN_COLUMNS} {_NAMED}"
    return connection.execute(query, (json.dumps(names), profile_id)).fetchall()


def _merge(connection: sqlite3.Connection, profile_id: str, domains: Mapping[str, Remarks]) -> None:
    rows = _named(connection, profile_id, list(domains))
    connection.executemany(
        "INSERT OR IGNORE INTO last_imported VALUES (?)", [(row["id"],) for row in rows]
    )
    changes = []
    for row in rows:
        if any(new := domains[row["name"]]):
            old = Remarks.from_row(row)
            if (merged := old.under(new)) != old:
                changes.append((row, merged))
    write_remarks(connection, changes)
