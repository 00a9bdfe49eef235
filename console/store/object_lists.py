"""Filtering, sorting and paging the known objects."""

import json
from collections.abc import Iterator
from datetime import datetime, timedelta

from console.epp.namespaces import Kind
from console.store import search
from console.store.database import Database
from console.store.listing import Listing
from console.store.objects import ROW_COLUMNS, ObjectRow, row_values

EXPIRING_WITHIN = timedelta(days=30)
STALE_AFTER = timedelta(days=30)

_OURS = "holding = 'ours'"
# A view with an argument reads "tag:retail".
_VIEWS = {
    "everything": "1",
    "all": _OURS,
    "expiring": f"{_OURS} AND expires < :now + {EXPIRING_WITHIN.total_seconds()}",
    "month": f"{_OURS} AND expires >= strftime('%s', :argument || '-01') + 0 "
    "AND expires < strftime('%s', :argument || '-01', '+1 month') + 0",
    "unlocked": f"{_OURS} AND read_at NOT NULL AND NOT instr(statuses, 'TransferProhibited')",
    "held": f"{_OURS} AND instr(statuses, 'Hold')",
    "unused": f"{_OURS} AND NOT instr(statuses, 'linked')",
    "stale": f"{_OURS} AND coalesce(read_at, 0) < strftime('%s') - {STALE_AFTER.total_seconds()}",
    "tag": f"{_OURS} AND instr(search, char(10) || '#' || :argument || char(10))",
    "ns": f"{_OURS} AND instr(lower(', ' || summary || ','), ', ' || :argument || ',')",
    "elsewhere": "holding IN ('foreign', 'gone', 'unstated')",
}
_BY_TITLE = ("title COLLATE NOCASE", "search", "o.id")
# Those that a million domains can be sorted by follow an index, column for column.
_SORTS = {
    "title": _BY_TITLE,
    "expires": ("expires", "search", "o.id"),
    "statuses": ("statuses", "search", "o.id"),
    "name": ("name",),
    "summary": ("summary", *_BY_TITLE),
}


class ObjectLists:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def rows(self, kind: Kind, listing: Listing, now: datetime, total: int = 0) -> list[ObjectRow]:
        """Given the list's `total`, a page of its second half is counted from the end."""
        source, values = self._source(kind, listing, now)
        offset, limit, backwards = listing.offset, listing.limit, 0 < total < 2 * listing.offset
        if backwards:
            limit = max(min(limit, total - offset), 0)
            offset = max(total - offset - limit, 0)
        order = _order(listing, backwards)
        ids = self._database.named_rows(
            f"SELECT o.id {source} {order} LIMIT {limit} OFFSET {offset}", values
        )
        found = self._database.rows(
            f"SELECT {ROW_COLUMNS} FROM (SELECT key AS place, value FROM json_each(?)) "
            "CROSS JOIN objects ON objects.id = value ORDER BY place",
            json.dumps([row[0] for row in (reversed(ids) if backwards else ids)]),
        )
        return [ObjectRow(*row_values(row)) for row in found]

    def count(self, kind: Kind, listing: Listing, now: datetime) -> int:
        source, values = self._source(kind, listing, now)
        return int(self._database.named_rows(f"SELECT count(*) {source}", values)[0][0])

    def each(self, kind: Kind, listing: Listing, now: datetime) -> Iterator[ObjectRow]:
        """The list as it stands at the first row, in constant memory."""
        source, values = self._source(kind, listing, now)
        page = f"LIMIT {listing.limit} OFFSET {listing.offset}"
        query = f"SELECT {ROW_COLUMNS} {source} {_order(listing, False)} {page}"
        return (ObjectRow(*row_values(row)) for row in self._database.stream(query, values))

    def _source(self, kind: Kind, listing: Listing, now: datetime) -> tuple[str, dict[str, object]]:
        view, _, argument = listing.view.partition(":")
        blocks = search.blocks_with(self._database, listing.needle) if listing.needle else None
        table = "objects o"
        if blocks is not None:
            first = f"block.value * {search.BLOCK}"
            table = (
                "json_each(:blocks) block CROSS JOIN objects o NOT INDEXED "
                f"ON o.id BETWEEN {first} AND {first} + {search.BLOCK - 1}"
            )
        whose = "IN (SELECT id FROM profiles)" if listing.every_profile else "= :profile"
        matches = "instr(search, :needle)" if listing.needle else "1"
        values: dict[str, object] = {
            "profile": self._profile_id,
            "kind": kind,
            "needle": listing.needle,
            "blocks": json.dumps(blocks),
            "argument": argument.casefold(),
            "now": now.timestamp(),
        }
        wanted = f"profile_id {whose} AND kind = :kind AND {matches} AND {_VIEWS[view]}"
        return f"FROM {table} WHERE {wanted}", values


def _order(listing: Listing, backwards: bool) -> str:
    direction = "DESC" if (listing.descending and bool(listing.sort)) != backwards else "ASC"
    return "ORDER BY " + ", ".join(
        f"{term} {direction}" for term in _SORTS.get(listing.sort, _BY_TITLE)
    )
