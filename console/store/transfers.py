"""The latest transfer of each object, as messages and queries have told it."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.records import dataclass
from console.store.assignments import MINE, NOBODYS, Assignment, assign
from console.store.database import Database, replacing_on, to_optional_moment, to_seconds
from console.store.listing import Listing, searchable

# Where the losing registrar begins a transfer, it is the gaining one that answers.
OFFERED, RELEASED = "offered", "released"


@dataclass(frozen=True)
class TransferRow:
    kind: Kind
    name: str
    status: str
    pending: bool
    incoming: bool  # we asked for it
    other_registrar: str
    requested: datetime | None
    act_by: datetime | None
    expires: datetime | None
    reference: str = ""  # the registry's case, by which an offer is answered
    assignment: Assignment = NOBODYS

    @property
    def awaits_us(self) -> bool:
        return self.pending and (
            self.status == OFFERED if self.incoming else self.status != RELEASED
        )

    @property
    def is_our_request(self) -> bool:
        return self.pending and self.incoming and not self.awaits_us


_VIEWS = {
    "all": "TRUE",
    "open": "pending",
    "incoming": "pending AND incoming",
    "outgoing": "pending AND NOT incoming",
    "finished": "NOT pending",
    "mine": MINE,
}
_SORTS = {
    key: key for key in ("name", "incoming", "other_registrar", "act_by", "status", "taken_by")
}
_TOLD = "search status pending incoming other_registrar requested act_by expires reference"
_IS_NEW = "excluded.pending AND NOT transfers.pending"
_BY_DEADLINE = "pending DESC, iif(pending, act_by, -act_by) NULLS FIRST, name"


class Transfers:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def save(self, row: TransferRow) -> None:
        self._database.write(
            f"INSERT INTO transfers (profile_id, kind, name, {', '.join(_TOLD.split())}) "
            f"VALUES (?{', ?' * 11}) {replacing_on('profile_id, kind, name', _TOLD)}, "
            f"taken_by = iif({_IS_NEW}, '', transfers.taken_by), "
            f"is_done = transfers.is_done AND NOT ({_IS_NEW})",
            *(self._profile_id, row.kind, row.name),
            searchable(row.name, to_unicode(row.name), row.other_registrar),
            *(row.status, row.pending, row.incoming, row.other_registrar),
            *map(to_seconds, (row.requested, row.act_by, row.expires)),
            row.reference,
        )

    def assign(self, row: TransferRow, new: Assignment) -> None:
        key = {"profile_id": self._profile_id, "kind": row.kind, "name": row.name}
        assign(self._database, "transfers", key, row.assignment, new)

    def end(self, row: TransferRow) -> None:
        """It is over, and the registry does not say how."""
        if row.pending:
            self.save(replace(row, status="ended", pending=False))

    def get(self, kind: Kind, name: str) -> TransferRow | None:
        row = self._database.row(
            "SELECT * FROM transfers WHERE profile_id = ? AND kind = ? AND name = ?",
            *(self._profile_id, kind, name),
        )
        return _from_row(row) if row else None

    def in_case(self, reference: str) -> list[TransferRow]:
        query = "SELECT * FROM transfers WHERE profile_id = ? AND reference = ? ORDER BY name"
        rows = self._database.rows(query, self._profile_id, reference) if reference else ()
        return list(map(_from_row, rows))

    def rows(self, listing: Listing) -> list[TransferRow]:
        found = self._database.named_rows(
            "SELECT * FROM transfers WHERE profile_id = :profile AND contains(search, :needle) "
            f"AND {_VIEWS[listing.view]} {listing.order(_SORTS, _BY_DEADLINE)}",
            {"profile": self._profile_id, "needle": listing.needle, "who": self._database.who},
        )
        return list(map(_from_row, found))


def _from_row(row: Any) -> TransferRow:
    return TransferRow(
        Kind(row["kind"]),
        row["name"],
        row["status"],
        bool(row["pending"]),
        bool(row["incoming"]),
        row["other_registrar"],
        to_optional_moment(row["requested"]),
        to_optional_moment(row["act_by"]),
        to_optional_moment(row["expires"]),
        row["reference"],
        Assignment.from_row(row),
    )
