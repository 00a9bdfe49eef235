"""Copying a portfolio into one that may have the same names: the later reading wins."""

from collections.abc import Callable, Sequence
from typing import Any

from console.store import imports, search
from console.store.database import Database
from console.store.remarks import Remarks
from console.store.team.pages import insert, pages

_BY_OBJECT = {"readings": "id", "uses": "domain", "dns_checks": "id"}

Key = tuple[str, str]  # the kind and the name


def copy_objects(
    source: Database, target: Database, old: str, new: str, count: Callable[[int], None]
) -> None:
    headings = "SELECT heading FROM field_headings WHERE profile_id = ? ORDER BY id"
    imports.add_headings(target, new, [row[0] for row in source.rows(headings, old)])
    is_empty = not target.row("SELECT 1 FROM objects WHERE profile_id = ? LIMIT 1", new)
    for number, page in enumerate(pages(source, "objects", "id", "profile_id = ?", old), start=1):
        given = {(row["kind"], row["name"]): row for row in page}
        known = {} if is_empty else _held(target, new, list(given))
        fresh = [_as_record(row, new) for key, row in given.items() if key not in known]
        insert(target, "objects", fresh)
        if fresh and number.bit_count() == 1:  # whenever they have doubled
            target.note_growth()
        later = {
            key for key in known if (given[key]["read_at"] or 0) > (known[key]["read_at"] or 0)
        }
        for key, row in known.items():
            _merge(target, row, given[key], given[key] if key in later else row)
        held = _held(target, new, list(given), "o.id, kind, name") if fresh else known
        ids = {
            given[key]["id"]: held[key]["id"] for key in given if key in later or key not in known
        }
        _copy_readings(source, target, ids)
        search.reindex(target, [row["id"] for row in held.values()])
        count(len(page))


def _held(
    target: Database, profile_id: str, keys: Sequence[Key], columns: str = "o.*"
) -> dict[Key, Any]:
    query = (
        f"SELECT {columns} FROM texts(?) CROSS JOIN objects o "
        "ON profile_id = ? AND kind = ? AND name = value"
    )
    return {
        (kind, row["name"]): row
        for kind in {kind for kind, _ in keys}
        for row in target.rows(query, [name for its, name in keys if its == kind], profile_id, kind)
    }


def _as_record(row: Any, profile_id: str) -> dict[str, Any]:
    record = dict(zip(row.keys(), row, strict=True), profile_id=profile_id)
    del record["id"]
    return record


def _merge(target: Database, held: Any, given: Any, later: Any) -> None:
    remarks = Remarks.from_row(given)
    if target.is_shared:
        remarks = Remarks.from_row(held).beside(remarks)
    if later is held and remarks == Remarks.from_row(held):
        return
    text = search.text_of_row(later, remarks) if held["kind"] == "domain" else later["search"]
    read = ("title", "summary", "holder", "holding", "statuses", "expires", "read_at")
    target.write(
        f"UPDATE objects SET {' = ?, '.join(read)} = ?, search = ?, note = ?, tags = ?, fields = ? "
        "WHERE id = ?",
        *(*(later[column] for column in read), text, *remarks.columns(), held["id"]),
    )


def _copy_readings(source: Database, target: Database, ids: dict[int, int]) -> None:
    for table, key in _BY_OBJECT.items() if ids else ():
        these = f"FROM {table} WHERE {key} IN (SELECT value FROM numbers(?))"
        if rows := source.rows(f"SELECT * {these}", list(ids)):
            target.write(f"DELETE {these}", list(ids.values()))
            insert(target, table, [dict(row) | {key: ids[row[key]]} for row in rows])
