"""Format 2: a domain's holder and imported fields, and search texts that are blind to accents."""

import contextlib
import re
import sqlite3

from console.epp.domain import Domain
from console.epp.objects import ObjectInfo
from console.epp.reply import read_stored_response
from console.errors import ConsoleError
from console.store import search
from console.store.database import Database
from console.store.listing import searchable
from console.store.remarks import Remarks

_TABLES = """
ALTER TABLE objects ADD COLUMN holder TEXT NOT NULL DEFAULT '';
ALTER TABLE objects ADD COLUMN fields TEXT NOT NULL DEFAULT '';
CREATE TABLE field_headings (
    id INTEGER PRIMARY KEY,
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    heading TEXT NOT NULL,
    UNIQUE (profile_id, heading)
);
CREATE TABLE last_imported (
    id INTEGER PRIMARY KEY REFERENCES objects ON DELETE CASCADE
);
DROP INDEX objects_by_title;
DROP INDEX objects_by_expiry;
DROP INDEX objects_by_statuses;
"""
_INDEXES = """
CREATE INDEX objects_by_title
    ON objects (profile_id, kind, holding, title COLLATE NOCASE, search, holder);
CREATE INDEX objects_by_expiry ON objects (profile_id, kind, holding, expires, search, holder);
CREATE INDEX objects_by_statuses ON objects (profile_id, kind, holding, statuses, search, holder);
CREATE INDEX objects_by_holder ON objects (holder, profile_id) WHERE holder <> '';
"""
_PLAIN_REGISTRANT = re.compile(r"<(?:[\w.-]+:)?registrant>([^<]+)<")
_AT_ONCE = 100 * search.BLOCK


def _info(frame: str) -> ObjectInfo | None:
    with contextlib.suppress(ConsoleError):  # one odd frame must not lock the user out
        return read_stored_response(frame).find(ObjectInfo)
    return None


def _holder(frame: str, contacts: str | None) -> str:
    """Parsing a million frames would take minutes, so the plain case is only matched."""
    if not contacts:
        return ""
    named: list[str] = _PLAIN_REGISTRANT.findall(frame)
    if len(named) == 1 and named[0] in contacts.split("\n"):
        return named[0]
    return (info.registrant or "") if isinstance(info := _info(frame), Domain) else ""


def _text(row: sqlite3.Row) -> str:
    if row["kind"] == "domain":
        return search.text_of_row(row, Remarks.from_row(row))
    if row["frame"] and (info := _info(row["frame"])):
        return search.text_of(info, row["name"], row["title"])
    return searchable(row["title"], row["name"], row["summary"]) + "\n"


def _fill(database: Database, connection: sqlite3.Connection) -> None:
    connection.create_function("holder_in", 2, _holder)
    connection.execute(
        "UPDATE objects SET holder = holder_in(frame, (SELECT group_concat(name, char(10)) "
        "FROM uses WHERE domain = objects.id AND kind = 'contact')) "
        "FROM readings WHERE readings.id = objects.id AND kind = 'domain'"
    )
    ((last,),) = connection.execute("SELECT coalesce(max(id), 0) FROM objects")
    for first in range(0, last + 1, _AT_ONCE):
        rows = connection.execute(
            f"SELECT {search.DOMAIN_COLUMNS}, kind, search, iif(kind = 'domain', NULL, "
            "(SELECT frame FROM readings WHERE id = o.id)) AS frame "
            "FROM objects o WHERE id >= ? AND id < ?",
            (first, first + _AT_ONCE),
        )
        changed = [(text, row["id"]) for row in rows if (text := _text(row)) != row["search"]]
        connection.executemany("UPDATE objects SET search = ? WHERE id = ?", changed)
        search.reindex(database, [row_id for _, row_id in changed])
    connection.create_function("searchable", 1, lambda text: searchable(*text.split("\n")))
    for table in ("messages", "transfers"):
        connection.execute(f"UPDATE {table} SET search = searchable(search)")


PARTS = (_TABLES, _fill, _INDEXES)
