"""Copying a portfolio into one that may have the same names: the later reading wins."""

from collections.abc import Iterator, Sequence
from typing import Any

from console.store import imports, search
from console.store.database import Database
from console.store.remarks import Remarks
from console.store.team.pages import insert, pages

_BY_OBJECT = {"readings": "id", "uses": "domain", "dns_checks": "id"}

Key = tuple[str, str]  # the kind and the name


def copy_objects(
    source: Database, target: Database, old: str, new: str, *, replaces_remarks: bool
) -> Iterator[int]:
    """A page at a time, giving the size of each."""
    headings = "SELECT heading FROM field_headings WHERE profile_id = ? ORDER BY id"
    imports.add_headings(target, new, [row[0] for row in source.rows(headings, old)])
    for number, page in enumerate(pages(source, "objects", "id", "profile_id = ?", old), start=1):
        with target.transaction(lock=f"objects {new}"):
            _copy_page(source, target, page, new, replaces_remarks)
        if number.bit_count() == 1:  # whenever they have doubled
            target.note_growth()
        yield len(page)


def _copy_page(
    source: Database, target: Database, page: list[Any], profile_id: str, replaces_remarks: bool
) -> None:
    given = {(row["kind"], row["name"]): row for row in page}
    known = _held(target, profile_id, list(given))
    fresh = [key for key in given if key not in known]
    insert(target, "objects", [_as_record(given[key], profile_id) for key in fresh])
    later = {key for key in known if (given[key]["read_at"] or 0) > (known[key]["read_at"] or 0)}
    for key, row in known.items():
        remarks = Remarks.from_row(given[key])
        remarks = remarks if replaces_remarks else Remarks.from_row(row).beside(remarks)
        _merge(target, row, given[key] if key in later else row, remarks)
    held = known | _held(target, profile_id, fresh, "o.id, kind, name")
    _copy_readings(source, target, {given[key]["id"]: held[key]["id"] for key in (*fresh, *later)})
    search.reindex(target, [row["id"] for row in held.values()])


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


def _merge(target: Database, held: Any, later: Any, remarks: Remarks) -> None:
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
