"""The domains, hosts and contacts that the console knows. EPP cannot list them, so we do."""

import time
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from typing import Any

from console.epp.contact import Contact
from console.epp.domain import Domain
from console.epp.host import Host
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.reply import read_stored_response
from console.epp.response import Response
from console.store.database import Database, to_moment, to_optional_moment, to_seconds
from console.store.listing import Listing, searchable

EXPIRING_WITHIN = timedelta(days=30)


class Holding(StrEnum):
    OURS = "ours"
    FOREIGN = "foreign"  # another registrar's
    GONE = "gone"  # no longer at the registry


@dataclass(frozen=True)
class ObjectRow:
    """What a list shows."""

    kind: Kind
    name: str
    title: str  # the Unicode name, or a contact's own name
    summary: str
    holding: Holding
    statuses: tuple[str, ...]
    expires: datetime | None


@dataclass(frozen=True)
class StoredObject(ObjectRow):
    read_at: datetime
    response: Response  # the last info, read anew from its masked frame

    @property
    def info(self) -> ObjectInfo:
        return self.response.require(ObjectInfo)


_ROW = "kind, name, title, summary, holding, statuses, expires"
_VIEWS = {
    "all": "holding = 'ours'",
    "expiring": "holding = 'ours' AND expires < ?4",
    "month": "holding = 'ours' AND strftime('%Y-%m', expires, 'unixepoch') = ?5",
    "unlocked": "holding = 'ours' AND NOT instr(statuses, 'TransferProhibited')",
    "held": "holding = 'ours' AND instr(statuses, 'Hold')",
    "unused": "holding = 'ours' AND NOT instr(statuses, 'linked')",
    "elsewhere": "holding <> 'ours'",
}
_SORTS = {
    key: f"{key} COLLATE NOCASE" for key in ("name", "title", "summary", "statuses", "expires")
}


class Objects:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def save(self, info: ObjectInfo, frame: str, holding: Holding) -> None:
        name = canonical(info.kind, info.name)
        title = info.display_name if isinstance(info, Contact) else to_unicode(name)
        summary = _summary(info)
        expires = to_seconds(info.expires) if isinstance(info, Domain) else None
        statuses = " ".join(sorted(info.status_codes))
        key = (self._profile_id, info.kind, name)
        listed = (title, summary, searchable(name, title, summary), holding, statuses, expires)
        with self._database.transaction() as connection:
            connection.execute(
                "REPLACE INTO objects VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (*key, *listed, time.time(), frame),
            )
            if isinstance(info, Domain):
                domain = (self._profile_id, name)
                connection.execute("DELETE FROM uses WHERE profile_id = ? AND domain = ?", domain)
                connection.executemany(
                    "INSERT INTO uses VALUES (?, ?, ?, ?)",
                    [(*domain, *used) for used in used_by(info)],
                )

    def set_holding(self, kind: Kind, name: str, holding: Holding) -> None:
        self._database.write(
            "UPDATE objects SET holding = ?, read_at = ? "
            "WHERE profile_id = ? AND kind = ? AND name = ?",
            *(holding, time.time(), self._profile_id, kind, name),
        )

    def get(self, kind: Kind, name: str) -> StoredObject | None:
        row = self._database.row(
            "SELECT * FROM objects WHERE profile_id = ? AND kind = ? AND name = ?",
            *(self._profile_id, kind, name),
        )
        if row is None:
            return None
        response = read_stored_response(row["frame"])
        return StoredObject(*_row_values(row), to_moment(row["read_at"]), response)

    def row(self, kind: Kind, name: str) -> ObjectRow | None:
        row = self._database.row(
            f"SELECT {_ROW} FROM objects WHERE profile_id = ? AND kind = ? AND name = ?",
            *(self._profile_id, kind, name),
        )
        return ObjectRow(*_row_values(row)) if row else None

    def rows(self, kind: Kind, listing: Listing, now: datetime) -> list[ObjectRow]:
        """A view is a key of _VIEWS; that of one month reads "month:2027-03"."""
        view, _, month = listing.view.partition(":")
        found = self._database.rows(
            f"SELECT {_ROW}, ?4, ?5 FROM objects WHERE profile_id = ?1 AND kind = ?2 "
            f"AND instr(search, ?3) AND {_VIEWS[view]} {listing.order(_SORTS, _SORTS['title'])}",
            *(self._profile_id, kind, listing.needle, (now + EXPIRING_WITHIN).timestamp(), month),
        )
        return [ObjectRow(*_row_values(row)) for row in found]

    def names(self, kind: Kind) -> list[str]:
        rows = self._database.rows(
            "SELECT name FROM objects WHERE profile_id = ? AND kind = ? AND holding = 'ours'",
            *(self._profile_id, kind),
        )
        return [row["name"] for row in rows]

    def domains_using(self, kind: Kind, name: str) -> list[str]:
        rows = self._database.rows(
            "SELECT domain FROM uses JOIN objects ON objects.profile_id = uses.profile_id "
            "AND objects.kind = 'domain' AND objects.name = domain AND holding = 'ours' "
            "WHERE uses.profile_id = ? AND uses.kind = ? AND uses.name = ? ORDER BY domain",
            *(self._profile_id, kind, name),
        )
        return [row["domain"] for row in rows]

    def has_domain_ending(self, ending: str) -> bool:
        row = self._database.row(
            "SELECT 1 FROM objects WHERE profile_id = ?1 AND kind = 'domain' "
            "AND substr(name, -length(?2)) = ?2 LIMIT 1",
            *(self._profile_id, f".{ending}"),
        )
        return row is not None

    def count_expiring(self, now: datetime) -> int:
        row = self._database.row(
            "SELECT count(*) FROM objects WHERE profile_id = ? AND kind = 'domain' "
            "AND holding = 'ours' AND expires < ?",
            *(self._profile_id, (now + EXPIRING_WITHIN).timestamp()),
        )
        return int(row[0])

    def expiries_by_month(self) -> dict[str, int]:
        rows = self._database.rows(
            "SELECT strftime('%Y-%m', expires, 'unixepoch') AS month, count(*) FROM objects "
            "WHERE profile_id = ? AND kind = 'domain' AND holding = 'ours' GROUP BY month",
            self._profile_id,
        )
        return dict(map(tuple, rows))


def used_by(domain: Domain) -> set[tuple[Kind, str]]:
    hosts = {(Kind.HOST, canonical(Kind.HOST, server.name)) for server in domain.nameservers}
    contacts = (domain.registrant, *(contact.id for contact in domain.contacts))
    return hosts | {(Kind.CONTACT, contact) for contact in contacts if contact}


def _summary(info: ObjectInfo) -> str:
    if isinstance(info, Domain):
        return ", ".join(server.name for server in info.nameservers)
    if isinstance(info, Host):
        return ", ".join(info.addresses)
    return (info.details.email or "") if isinstance(info, Contact) else ""


def _row_values(row: Any) -> tuple[Kind, str, str, str, Holding, tuple[str, ...], datetime | None]:
    return (
        Kind(row["kind"]),
        row["name"],
        row["title"],
        row["summary"],
        Holding(row["holding"]),
        tuple(row["statuses"].split()),
        to_optional_moment(row["expires"]),
    )
