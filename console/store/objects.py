"""The domains, hosts and contacts that the console knows. EPP cannot list them, so we do."""

import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import field
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple

from console.epp.domain import Domain
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.reply import read_stored_response
from console.epp.response import Response, Result
from console.records import dataclass
from console.store import imports, narrowing, search
from console.store.database import Database, at_most, to_optional_moment
from console.store.readings import Reading
from console.store.remarks import Remarks as Remarks

# Of the row `o`: the holder's own name, or its ID until it has been read.
HOLDER = (
    "iif(o.holder = '', '', coalesce((SELECT c.title FROM objects c WHERE "
    "(c.profile_id, c.kind, c.name) = (o.profile_id, 'contact', o.holder)), o.holder))"
)
ROW_COLUMNS = (
    "profile_id, kind, name, title, summary, holding, statuses, expires, read_at, note, tags, "
    f"fields, {HOLDER} AS holder"
)
_THE_ONE = "profile_id = ? AND kind = ? AND name = ?"


class Holding(StrEnum):
    OURS = "ours"
    FOREIGN = "foreign"  # another registrar's
    GONE = "gone"  # no longer at the registry
    UNSTATED = "unstated"  # the registry names no registrar, and nothing else says that it is ours

    @property
    def may_be_others(self) -> bool:
        return self in (Holding.FOREIGN, Holding.UNSTATED)


@dataclass(frozen=True)
class ObjectRow:
    """What a list shows."""

    profile_id: str
    kind: Kind
    name: str
    title: str  # the Unicode name, or a contact's own name
    summary: str
    holding: Holding
    statuses: tuple[str, ...]
    expires: datetime | None
    read_at: datetime | None  # None: imported, and never read
    remarks: Remarks
    holder: str
    # What extensions say of it, by column. Only a list that shows such a column reads them.
    extension_cells: tuple[tuple[str, str], ...] = field(default=(), kw_only=True)


@dataclass(frozen=True)
class StoredObject(ObjectRow):
    response: Response  # the last info, read anew from its masked frame

    @property
    def info(self) -> ObjectInfo:
        return self.response.require(ObjectInfo)


class Basis(NamedTuple):
    """What a new reading of an object is held against."""

    id: int = 0
    frame: str = ""  # of the last reading
    is_ours: bool = False
    awaits_reading: bool = False  # a command of ours does
    read_at: float = 0


class Objects:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def save(self, info: ObjectInfo, name: str, frame: str, holding: Holding) -> None:
        self.save_all(info.kind, [Reading.of(info, name, frame, holding)])

    def save_all(self, kind: Kind, readings: Sequence[Reading]) -> None:
        """In a few statements, however many they are."""
        database, now = self._database, time.time()
        with self.alone():
            rows = self._rows_for(kind, [item.name for item in readings])
            found = [(rows[item.name], item) for item in readings]
            listed = [(*_listed(row, item), now, row["id"]) for row, item in found]
            database.write_many(
                "UPDATE objects SET search = ?, title = ?, summary = ?, holder = ?, holding = ?, "
                "statuses = ?, expires = ?, read_at = ? WHERE id = ?",
                listed,
            )
            frames = {row["id"]: item.frame for row, item in found}
            older = "DELETE FROM readings WHERE id IN (SELECT value FROM numbers(?))"
            database.write(older, list(frames))
            database.write_many("INSERT INTO readings VALUES (?, ?)", frames.items())
            both = zip(found, listed, strict=True)
            search.reindex(
                database, [row["id"] for (row, _), new in both if row["search"] != new[0]]
            )
            if kind is Kind.DOMAIN:
                uses = {row["id"]: item.uses for row, item in found}
                gone = "DELETE FROM uses WHERE domain IN (SELECT value FROM numbers(?))"
                database.write(gone, list(uses))
                database.write_many(
                    "INSERT INTO uses VALUES (?, ?, ?)",
                    [(domain, *used) for domain in uses for used in uses[domain]],
                )

    def _rows_for(self, kind: Kind, names: list[str]) -> dict[str, Any]:
        columns = [*search.DOMAIN_COLUMNS.split(", "), "search"]
        found = self._database.rows_at_once(
            [f"o.{column}" for column in columns],
            "texts(?) CROSS JOIN objects o ON profile_id = ? AND kind = ? AND name = value",
            *(names, self._profile_id, kind),
        )
        rows = {row["name"]: row for row in (dict(zip(columns, r, strict=True)) for r in found)}
        for name in dict.fromkeys(name for name in names if name not in rows):
            (rows[name],) = self._database.returning(
                "INSERT INTO objects (profile_id, kind, name, title) VALUES (?, ?, ?, '') "
                f"RETURNING {search.DOMAIN_COLUMNS}, search",
                *(self._profile_id, kind, name),
            )
        return rows

    def alone(self) -> AbstractContextManager[None]:
        """No other process stores a reading between what is read and what is written in here."""
        return self._database.transaction(lock=f"objects {self._profile_id}")

    def bases(self, kind: Kind, names: Iterable[str]) -> dict[str, Basis]:
        """Of those that are known."""
        return self._bases("SELECT value AS wanted FROM texts(?3)", kind, list(names))

    def bases_in_job(self, job: int, position: int, count: int) -> dict[str, Basis]:
        rows = "SELECT name AS wanted FROM job_rows WHERE job = ?3 AND position BETWEEN ?4 AND ?5"
        return self._bases(rows, Kind.DOMAIN, job, position, position + count - 1)

    def _bases(self, names: str, kind: Kind, *values: object) -> dict[str, Basis]:
        awaits = (
            "EXISTS (SELECT 1 FROM history h INDEXED BY history_awaiting WHERE h.profile_id = ?1 "
            "AND h.kind = ?2 AND h.name = o.name AND awaits_reading)"
        )
        rows = self._database.rows_at_once(
            (
                "name",
                "o.id",
                "coalesce(frame, '')",
                "holding = 'ours'",
                awaits,
                "coalesce(read_at, 0)",
            ),
            f"({names}) names CROSS JOIN objects o ON profile_id = ?1 AND kind = ?2 AND "
            "name = wanted LEFT JOIN readings r ON r.id = o.id",
            *(self._profile_id, kind, *values),
        )
        return {name: Basis(*rest) for name, *rest in rows}

    def confirm(self, unchanged: Sequence[Basis], since: float) -> None:
        """They were read again. Not those that have had another reading `since`."""
        self._database.write(
            "UPDATE objects SET read_at = ? WHERE id IN (SELECT value FROM numbers(?)) "
            "AND read_at <= ?",
            *(time.time(), [basis.id for basis in unchanged], since),
        )

    def add_domains(self, domains: Mapping[str, Remarks], headings: Sequence[str] = ()) -> int:
        """Returns how many were new. A known domain keeps the remarks that the list lacks.

        `headings` gives the order of new fields.
        """
        return imports.add(self._database, self._profile_id, domains, headings)

    def overwritten_by(self, domains: Mapping[str, Remarks]) -> imports.Overwrites:
        return imports.overwrites(self._database, self._profile_id, domains)

    def field_headings(self, *, every_profile: bool = False) -> list[str]:
        """In the order in which they were first imported."""
        rows = self._database.rows(
            "SELECT heading FROM field_headings WHERE profile_id = ? OR ? ORDER BY id",
            *(self._profile_id, every_profile),
        )
        return list(dict.fromkeys(row[0] for row in rows))

    def remove_field(self, heading: str) -> None:
        imports.remove_field(self._database, self._profile_id, heading)

    def set_remarks(
        self, name: str, remarks: Remarks, seen: Remarks | None = None
    ) -> Remarks | None:
        """Unless they are no longer as `seen`. Returns how they are, in that case."""
        with self.alone():
            for row in self._database.rows(
                f"SELECT {search.DOMAIN_COLUMNS} FROM objects WHERE {_THE_ONE}",
                *(self._profile_id, Kind.DOMAIN, name),
            ):
                if seen is not None and (held := Remarks.from_row(row)) not in (seen, remarks):
                    return held
                imports.write_remarks(self._database, [(row, remarks)])
        return None

    def set_unreadable(self, kind: Kind, name: str, holding: Holding) -> None:
        """Its last reading stays, as how it was last seen."""
        self._database.write(
            f"UPDATE objects SET holding = ?, read_at = ?, statuses = '' WHERE {_THE_ONE}",
            *(holding, time.time(), self._profile_id, kind, name),
        )

    def forget(self, kind: Kind, name: str) -> None:
        self._database.write(f"DELETE FROM objects WHERE {_THE_ONE}", self._profile_id, kind, name)

    def get(self, kind: Kind, name: str) -> StoredObject | None:
        row = self._database.row(
            f"SELECT {ROW_COLUMNS}, frame FROM objects o LEFT JOIN readings USING (id) "
            f"WHERE {_THE_ONE}",
            *(self._profile_id, kind, name),
        )
        if row is None:
            return None
        if row["frame"]:
            return StoredObject(*row_values(row), read_stored_response(row["frame"]))
        only_a_name = Response((Result(1000, None),), data=(Domain(kind=kind, name=name),))
        return StoredObject(*row_values(row), only_a_name)

    def last_frame(self, kind: Kind, name: str) -> str | None:
        row = self._database.row(
            f"SELECT frame FROM objects JOIN readings USING (id) WHERE {_THE_ONE}",
            *(self._profile_id, kind, name),
        )
        return row[0] if row else None

    def row(self, kind: Kind, name: str) -> ObjectRow | None:
        query = f"SELECT {ROW_COLUMNS} FROM objects o WHERE {_THE_ONE}"
        row = self._database.row(query, self._profile_id, kind, name)
        return ObjectRow(*row_values(row)) if row else None

    def domains_using(self, kind: Kind, name: str, limit: int = -1) -> list[str]:
        rows = self._database.rows(
            "SELECT objects.name FROM uses CROSS JOIN objects ON id = domain WHERE uses.kind = ? "
            "AND uses.name = ? AND profile_id = ? AND holding = 'ours' LIMIT ?",
            *(kind, name, self._profile_id, at_most(limit)),
        )
        return sorted(row[0] for row in rows)

    def our_hosts_under(self, domain: str) -> list[str]:
        rows = self._database.rows(
            "SELECT name FROM objects WHERE profile_id = ?1 AND kind = 'host' AND holding = 'ours' "
            "AND substr('.' || name, length(name) + 2 - length(?2)) = ?2",
            *(self._profile_id, f".{domain}"),
        )
        return [row[0] for row in rows]

    def has_read_any_of_ours(self) -> bool:
        read = "profile_id = ? AND holding = 'ours' AND read_at IS NOT NULL"
        query = f"SELECT 1 FROM objects WHERE {read} LIMIT 1"
        return self._database.row(query, self._profile_id) is not None

    def used_but_unknown(self, kind: Kind, limit: int = -1) -> list[str]:
        rows = self._database.rows(
            "SELECT DISTINCT uses.name FROM uses CROSS JOIN objects ON id = domain "
            "WHERE uses.kind = ?1 AND profile_id = ?2 AND holding = 'ours' AND NOT EXISTS "
            "(SELECT 1 "
            "FROM objects AS used WHERE (used.profile_id, used.kind, used.name) = "
            "(?2, ?1, uses.name)) LIMIT ?3",
            *(kind, self._profile_id, at_most(limit)),
        )
        return [row[0] for row in rows]

    def has_domain_ending(self, ending: str) -> bool:
        if self._database.is_shared:
            query = "SELECT 1 FROM objects WHERE profile_id = ? AND kind = 'domain' AND "
            found = self._database.row(
                f"{query} contains(search, ?) AND name LIKE ? LIMIT 1",
                self._profile_id,
                f".{ending}\n",
                f"%.{ending}",
            )
            return found is not None
        blocks = narrowing.blocks_with(self._database, f".{ending}\n")
        return blocks is None or any(
            self._database.row(
                "SELECT 1 FROM objects NOT INDEXED WHERE id BETWEEN ?1 AND ?1 + ?2 - 1 AND "
                "profile_id = ?3 AND kind = 'domain' AND substr(name, -length(?4)) = ?4",
                *(block * search.BLOCK, search.BLOCK, self._profile_id, f".{ending}"),
            )
            for block in blocks
        )


def _listed(row: Any, reading: Reading) -> tuple[object, ...]:
    """The columns that follow from a reading, its search text first."""
    name, title, summary, holder = reading.name, reading.title, reading.summary, reading.holder
    text = reading.search or search.text_of_row(
        {"name": name, "title": title, "summary": summary, "holder": holder}, Remarks.from_row(row)
    )
    return text, title, summary, holder, reading.holding, reading.statuses, reading.expires


def row_values(
    row: Any,
) -> tuple[
    str,
    Kind,
    str,
    str,
    str,
    Holding,
    tuple[str, ...],
    datetime | None,
    datetime | None,
    Remarks,
    str,
]:
    return (
        row["profile_id"],
        Kind(row["kind"]),
        row["name"],
        row["title"],
        row["summary"],
        Holding(row["holding"]),
        tuple(row["statuses"].split()),
        to_optional_moment(row["expires"]),
        to_optional_moment(row["read_at"]),
        Remarks.from_row(row),
        row["holder"],
    )
