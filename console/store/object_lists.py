"""Filtering, sorting and paging the known objects."""

import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any

from console.epp.namespaces import Kind
from console.epp.reply import read_stored_response
from console.store import narrowing
from console.store.database import Database, at_most, month_bounds
from console.store.listing import Listing, folded
from console.store.objects import HOLDER, ROW_COLUMNS, ObjectRow, row_values

EXPIRING_WITHIN = timedelta(days=30)
STALE_AFTER = timedelta(days=30)

_NEAR_THE_TOP = 1000
_ANY = "IN (SELECT id FROM profiles)"
_OURS = "holding = 'ours'"
# A view with an argument reads "tag:retail".
_VIEWS: dict[str, str] = {
    "everything": "TRUE",
    "all": _OURS,
    "expiring": f"{_OURS} AND expires < :soon",
    "month": f"{_OURS} AND expires >= :start AND expires < :end",
    "unlocked": f"{_OURS} AND read_at IS NOT NULL AND NOT contains(statuses, 'TransferProhibited')",
    "held": f"{_OURS} AND contains(statuses, 'Hold')",
    "unused": f"{_OURS} AND NOT contains(statuses, 'linked')",
    "stale": f"{_OURS} AND coalesce(read_at, 0) < :long_ago",
    "tag": f"{_OURS} AND contains(search, :tag) AND tags <> ''",
    "ns": _OURS,
    "contact": _OURS,
    "nsset": _OURS,
    "keyset": _OURS,
    "imported": _OURS,
    "dns": _OURS,
    "only": "TRUE",
    "elsewhere": "holding IN ('foreign', 'gone', 'unstated')",
}
_MEMBERS: dict[str, str] = {
    "only": "SELECT id FROM objects WHERE (profile_id, kind, name) = (:profile, :kind, :argument)",
    "ns": "SELECT domain FROM uses WHERE kind = 'host' AND name = :argument UNION ALL "
    "SELECT domain FROM objects s CROSS JOIN uses u ON u.kind = 'nsset' AND u.name = s.name "
    "WHERE s.profile_id IN (SELECT id FROM profiles) AND s.kind = 'nsset' "
    "AND contains(', ' || s.summary || ',', ', ' || :argument || ',')",
    **{
        kind: f"SELECT domain FROM uses WHERE kind = '{kind}' AND name = :argument"
        for kind in ("contact", "nsset", "keyset")
    },
    "imported": "SELECT id FROM last_imported",
    "dns": "SELECT id FROM dns_checks WHERE result = :argument",
}
_TIES = ("o.search", "o.holder", "o.id")
_BY_TITLE = ("title COLLATE NOCASE", *_TIES)
_FIELD = "(SELECT value FROM entries(o.fields) WHERE key = :field)"
# The first four follow an index, column for column. A sort with an argument reads "field:Customer".
_SORTS = {
    "title": _BY_TITLE,
    "expires": ("expires", *_TIES),
    "statuses": ("statuses", *_TIES),
    "name": ("name",),
    "summary": ("summary", *_BY_TITLE),
    "holder": (f"lower({HOLDER})", *_BY_TITLE),
    "note": ("note COLLATE NOCASE", *_BY_TITLE),
    "tags": ("tags COLLATE NOCASE", *_BY_TITLE),
    "field": (f"lower({_FIELD})", *_BY_TITLE),
}


class ObjectLists:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def rows(self, kind: Kind, listing: Listing, now: datetime, total: int = 0) -> list[ObjectRow]:
        """Given the list's `total`, a page of its second half is counted from the end."""
        is_first = listing.limit >= 0 and listing.offset < _NEAR_THE_TOP
        source, values = self._source(kind, listing, now, first_page=is_first)
        offset, limit, backwards = listing.offset, listing.limit, 0 < total < 2 * listing.offset
        if backwards:
            limit = max(min(limit, total - offset), 0)
            offset = max(total - offset - limit, 0)
        order = _order(listing, backwards)
        if listing.every_profile and is_first:
            source = self._tops(source, f"{order} LIMIT {offset + limit}", values)
        page = f"SELECT o.id {source} {order} LIMIT {at_most(limit)} OFFSET {offset}"
        query = f"SELECT {ROW_COLUMNS} FROM objects o WHERE id IN ({page}) {_order(listing, False)}"
        return [ObjectRow(*row_values(row)) for row in self._database.named_rows(query, values)]

    def _tops(self, source: str, order: str, values: dict[str, object]) -> str:
        """An index has each profile's rows in order, so the first of all are among their first."""
        parts = []
        for number, (profile,) in enumerate(self._database.rows("SELECT id FROM profiles")):
            values[f"profile_{number}"] = profile
            own = source.replace(f"o.profile_id {_ANY}", f"o.profile_id = :profile_{number}")
            parts.append(f"SELECT * FROM (SELECT o.id {own} {order}) top")
        return f"FROM objects o WHERE id IN ({' UNION ALL '.join(parts)})"

    def with_extension_cells(self, row: ObjectRow) -> ObjectRow:
        """From its last reading, so that no extension needs a place in the tables."""
        found = self._database.row(
            "SELECT frame FROM objects JOIN readings USING (id) "
            "WHERE profile_id = ? AND kind = ? AND name = ?",
            *(row.profile_id, row.kind, row.name),
        )
        return replace(row, extension_cells=_extension_cells(found[0])) if found else row

    def count(self, kind: Kind, listing: Listing, now: datetime, most: int = -1) -> int:
        source, values = self._source(kind, listing, now, first_page=most >= 0)
        if most >= 0:
            source = f"FROM (SELECT 1 {source} LIMIT {most}) some_rows"
        return int(self._database.named_rows(f"SELECT count(*) {source}", values)[0][0])

    def each(self, kind: Kind, listing: Listing, now: datetime) -> Iterator[ObjectRow]:
        """The list as it stands at the first row, in constant memory."""
        return (ObjectRow(*row_values(r)) for r in self._stream(ROW_COLUMNS, kind, listing, now))

    def own_names(self, kind: Kind, listing: Listing, now: datetime) -> Iterator[str]:
        """Likewise, but only this profile's, even from a view across all."""
        rows = self._stream("o.profile_id, o.name", kind, listing, now)
        return (row[1] for row in rows if row[0] == self._profile_id)

    def _stream(self, columns: str, kind: Kind, listing: Listing, now: datetime) -> Iterator[Any]:
        source, values = self._source(kind, listing, now)
        page = f"LIMIT {at_most(listing.limit)} OFFSET {listing.offset}"
        query = f"SELECT {columns} {source} {_order(listing, False)} {page}"
        return self._database.stream(query, values)

    def _source(
        self, kind: Kind, listing: Listing, now: datetime, *, first_page: bool = False
    ) -> tuple[str, dict[str, object]]:
        view, _, argument = listing.view.partition(":")
        whose = _ANY if listing.every_profile else "= :profile"
        values: dict[str, object] = {
            "profile": self._profile_id,
            "kind": kind,
            "needle": listing.needle,
            "argument": argument,
            "tag": f"\n#{folded(argument)}\n",
            "field": listing.sort.partition(":")[2],
            "soon": (now + EXPIRING_WITHIN).timestamp(),
            "long_ago": time.time() - STALE_AFTER.total_seconds(),
        }
        if view == "month":
            values["start"], values["end"] = month_bounds(argument)
        parts = []
        if view in _MEMBERS:
            parts.append(narrowing.among(self._database, _MEMBERS[view], values))
        if listing.needle:
            parts.append(narrowing.matching(self._database, values, whose, first_page=first_page))
        wanted = [f"o.profile_id {whose} AND kind = :kind", _VIEWS[view]]
        wanted += [part.condition for part in parts]
        if few := next((part.ids for part in parts if part.ids), ""):
            wanted.append(f"o.id IN ({few})")
        return f"FROM objects o {'NOT INDEXED' * bool(few)} WHERE {' AND '.join(wanted)}", values


@lru_cache(maxsize=256)  # a page is read again at each change in the store
def _extension_cells(frame: str) -> tuple[tuple[str, str], ...]:
    parts = read_stored_response(frame).extension_data()
    return tuple((part.column, part.cell()) for part in parts if part.column)


def _order(listing: Listing, backwards: bool) -> str:
    is_descending = (listing.descending and bool(listing.sort)) != backwards
    direction = "DESC NULLS LAST" if is_descending else "ASC NULLS FIRST"
    terms = _SORTS.get(listing.sort.partition(":")[0], _BY_TITLE)
    return "ORDER BY " + ", ".join(f"{term} {direction}" for term in terms)
