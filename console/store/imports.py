"""Adding a list to the known domains, and what that would overwrite."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import field
from itertools import compress
from typing import Any

from console.epp.names import to_unicode
from console.records import dataclass
from console.store import search
from console.store.database import Database
from console.store.remarks import Remarks

_AT_ONCE = 10_000  # between two such batches, the journal gets its turn to write
_MANY = 2000
_MOST_EXAMPLES = 1000
_NAMED = (
    "FROM texts(?) CROSS JOIN objects o "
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
        for row in database.rows(query, batch, profile_id):
            for lost in Remarks.from_row(row).lost_under(domains[row["name"]]):
                found.counts[lost[0]] += 1
                if len(found.examples) < _MOST_EXAMPLES:
                    found.examples.append((row["name"], *lost))
    return found


def add(
    database: Database, profile_id: str, domains: Mapping[str, Remarks], headings: Sequence[str]
) -> int:
    remarked = {name: remarks for name, remarks in domains.items() if any(remarks)}
    used = {heading: None for remarks in remarked.values() for heading, _ in remarks.fields}
    with database.transaction():
        add_headings(database, profile_id, [item for item in (*headings, *used) if item in used])
        database.write(
            "DELETE FROM last_imported WHERE "
            "(SELECT profile_id FROM objects WHERE id = last_imported.id) = ?",
            profile_id,
        )
    added = noted = 0
    for batch in _batches(list(domains)):
        with database.transaction(lock=f"objects {profile_id}"):
            added += (new := _add_new(database, profile_id, batch, remarked))
            if new < len(batch):
                _merge(database, profile_id, {name: domains[name] for name in batch})
        if added >= max(2 * noted, _MANY):
            noted = added
            database.note_growth()
    return added


def add_headings(database: Database, profile_id: str, headings: Iterable[str]) -> None:
    database.write_many(
        "INSERT INTO field_headings (profile_id, heading) VALUES (?, ?) ON CONFLICT DO NOTHING",
        [(profile_id, heading) for heading in headings],
    )


def _add_new(
    database: Database, profile_id: str, names: list[str], remarked: Mapping[str, Remarks]
) -> int:
    last = database.row("SELECT coalesce(max(id), 0) FROM objects")[0]
    insert = "INSERT INTO objects (profile_id, kind, name, title, search, note, tags, fields)"
    is_bare = [not ("xn--" in name or name in remarked) for name in names]
    # Most rows of a long list are a name alone, and go in with one statement.
    database.write(
        f"{insert} SELECT ?, 'domain', value, value, value || ?, '', '', '' FROM texts(?) "
        "WHERE TRUE ON CONFLICT DO NOTHING",
        *(profile_id, "\n", list(compress(names, is_bare))),
    )
    others = (name for name, bare in zip(names, is_bare, strict=True) if not bare)
    database.write_many(
        f"{insert} VALUES (?, 'domain', ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
        [_new_row(profile_id, name, remarked.get(name, Remarks())) for name in others],
    )
    new = "FROM objects NOT INDEXED WHERE id > ? AND profile_id = ?"
    database.write(f"INSERT INTO last_imported SELECT id {new}", last, profile_id)
    count, highest = database.row(f"SELECT count(*), max(id) {new}", last, profile_id)
    if count:
        search.reindex(database, (*range(last + 1, highest, search.BLOCK), highest))
    return int(count)


def remove_field(database: Database, profile_id: str, heading: str) -> None:
    holding = database.rows(
        "SELECT name FROM objects WHERE profile_id = ? AND fields <> '' "
        "AND EXISTS (SELECT 1 FROM entries(fields) WHERE key = ?)",
        *(profile_id, heading),
    )
    for batch in _batches([row[0] for row in holding]):
        with database.transaction(lock=f"objects {profile_id}"):
            rows = _named(database, profile_id, batch)
            write_remarks(database, [(r, Remarks.from_row(r).without(heading)) for r in rows])
    database.write(
        "DELETE FROM field_headings WHERE profile_id = ? AND heading = ?", profile_id, heading
    )


def write_remarks(database: Database, changes: Sequence[tuple[Any, Remarks]]) -> None:
    """Each row has the columns of `search.DOMAIN_COLUMNS`."""
    database.write_many(
        "UPDATE objects SET note = ?, tags = ?, fields = ?, search = ? WHERE id = ?",
        [(*new.columns(), search.text_of_row(row, new), row["id"]) for row, new in changes],
    )
    search.reindex(database, [row["id"] for row, _ in changes])


def _batches(names: list[str]) -> Iterator[list[str]]:
    names.sort()  # in order, every index only grows at its end
    return (names[start : start + _AT_ONCE] for start in range(0, len(names), _AT_ONCE))


def _new_row(profile_id: str, name: str, remarks: Remarks) -> tuple[str, ...]:
    title = to_unicode(name)
    return profile_id, name, title, search.domain_text(name, title, remarks), *remarks.columns()


def _named(database: Database, profile_id: str, names: list[str]) -> list[Any]:
    return database.rows(f"SELECT o.{search.DOMAIN_COLUMNS} {_NAMED}", names, profile_id)


def _merge(database: Database, profile_id: str, domains: Mapping[str, Remarks]) -> None:
    rows = _named(database, profile_id, list(domains))
    database.write(
        "INSERT INTO last_imported SELECT value FROM numbers(?) WHERE TRUE ON CONFLICT DO NOTHING",
        [row["id"] for row in rows],
    )
    changes = []
    for row in rows:
        if any(new := domains[row["name"]]):
            old = Remarks.from_row(row)
            if (merged := old.under(new)) != old:
                changes.append((row, merged))
    write_remarks(database, changes)
