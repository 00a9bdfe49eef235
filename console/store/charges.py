"""Reading what was paid, and what renewals will cost. `bookkeeping` writes both."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Any

from console.epp.costs import Cost
from console.epp.namespaces import Kind
from console.records import dataclass
from console.store.database import Database, month_bounds, to_moment
from console.store.journal import Outcome


class Basis(StrEnum):
    STATED = "stated"  # in the registry's reply
    AGREED = "agreed"  # sent with the command; no reply stated a charge
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Months:
    """From one to another, such as 2027-03, both included. Months are those of UTC."""

    first: str = "0001-01"
    last: str = "9999-12"

    def __contains__(self, month: str) -> bool:
        return self.first <= month <= self.last


@dataclass(frozen=True)
class Group:
    month: str
    operation: str
    currency: str | None  # None: those with no known charge


@dataclass(frozen=True)
class Payment:
    sent: datetime
    kind: Kind | None
    name: str
    operation: str
    who: str
    is_pending: bool
    basis: Basis
    cost: Cost | None


@dataclass(frozen=True)
class Tally:
    """So many operations that are alike, at `cost` each."""

    month: str
    operation: str
    outcome: Outcome
    basis: Basis
    cost: Cost | None
    count: int


@dataclass(frozen=True)
class Renewals:
    """So many domains under one ending that fall due, at `cost` each for a year."""

    ending: str
    is_standard: bool  # else their price is their own
    cost: Cost | None
    noted: datetime | None
    count: int
    name: str  # of one of them, if their price is their own


_ENDING = "substr(o.name, instr(o.name, '.') + 1)"
# As the index objects_to_renew has it.
_RENEWABLE = (
    "o.profile_id = :profile AND kind = 'domain' AND holding = 'ours' AND expires IS NOT NULL "
    "AND NOT contains(statuses, 'pendingDelete')"
)
_BY_ENDING = f"objects o INDEXED BY objects_to_renew WHERE {_RENEWABLE}"
_DUE = f"{_BY_ENDING} AND {_ENDING} = :ending AND expires < :until"
_OWN = "p.profile_id = :profile AND is_ending = FALSE"
_WITH_OWN_PRICE = (
    "renewal_prices p CROSS JOIN objects o ON o.name = p.name "
    f"WHERE {_OWN} AND {_RENEWABLE} AND expires < :until"
)


class Charges:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def tallies(self) -> list[Tally]:
        """Of what took effect, and of what is in doubt."""
        rows = self._rows(
            "SELECT * FROM charge_counts WHERE profile_id = :profile AND count > 0 "
            "AND outcome IN ('applied', 'pending', 'unknown')"
        )
        return [
            Tally(
                *(row["month"], row["operation"], Outcome(row["outcome"])),
                *(Basis(row["basis"]), _cost(row), row["count"]),
            )
            for row in rows
        ]

    def newest(self, among: Months | Group, limit: int) -> list[Payment]:
        query, values = self._payments(among)
        return list(
            map(_payment, self._rows(f"{query} ORDER BY sent DESC LIMIT {limit}", **values))
        )

    def oldest_first(self, among: Months | Group) -> Iterator[Payment]:
        query, values = self._payments(among)
        return map(_payment, self._database.stream(f"{query} ORDER BY sent", values))

    def renewals(self, until: datetime) -> list[Renewals]:
        """Of our domains that expire before then, or have expired, and are not being deleted."""
        end = until.timestamp()
        found = [
            Renewals(
                *(row["ending"], False, _cost(row), to_moment(row["noted"])),
                *(row["count"], row["name"]),
            )
            for row in self._rows(
                f"SELECT {_ENDING} AS ending, amount, currency, min(noted) AS noted, "
                f"min(o.name) AS name, count(*) AS count FROM {_WITH_OWN_PRICE} GROUP BY 1, 2, 3",
                until=end,
            )
        ]
        for ending in self._endings():
            due = self._rows(f"SELECT count(*) FROM {_DUE}", ending=ending, until=end)[0][0]
            if (count := due - sum(item.count for item in found if item.ending == ending)) > 0:
                found.append(Renewals(ending, True, *self._standard_price(ending), count, ""))
        return found

    def unpriced(self, until: datetime, most_an_ending: int) -> list[str]:
        """Names among `renewals` for which no price is known."""
        limits = {"until": until.timestamp(), "most": most_an_ending}
        rows = self._rows(f"SELECT o.name FROM {_WITH_OWN_PRICE} AND amount = ''", **limits)
        for ending in self._endings():
            if self._standard_price(ending)[0] is None:
                rows += self._rows(
                    f"SELECT name FROM {_DUE} AND NOT EXISTS (SELECT 1 FROM renewal_prices p "
                    f"WHERE {_OWN} AND p.name = o.name) LIMIT :most",
                    ending=ending,
                    **limits,
                )
        return [row["name"] for row in rows]

    def count_undated(self) -> int:
        """Our domains whose expiry is not known."""
        query = (
            "SELECT count(*) FROM objects WHERE profile_id = :profile AND kind = 'domain' "
            "AND holding = 'ours' AND expires IS NULL"
        )
        return int(self._rows(query)[0][0])

    def _endings(self) -> Iterator[str]:
        query = f"SELECT {_ENDING} FROM {_BY_ENDING} AND {_ENDING} > :after ORDER BY 1 LIMIT 1"
        ending = ""
        while rows := self._rows(query, after=ending):
            yield (ending := rows[0][0])

    def _standard_price(self, ending: str) -> tuple[Cost | None, datetime | None]:
        rows = self._rows(
            "SELECT * FROM renewal_prices WHERE profile_id = :profile AND is_ending = TRUE "
            "AND name = :ending",
            ending=ending,
        )
        return (_cost(rows[0]), to_moment(rows[0]["noted"])) if rows else (None, None)

    def _payments(self, among: Months | Group) -> tuple[str, dict[str, object]]:
        months = among if isinstance(among, Months) else Months(among.month, among.month)
        values: dict[str, object] = {
            "profile": self._profile_id,
            "start": month_bounds(months.first)[0],
            "end": month_bounds(months.last)[1],
        }
        query = (
            "SELECT * FROM charges WHERE profile_id = :profile AND sent >= :start AND sent < :end "
            "AND outcome IN ('applied', 'pending')"
        )
        if isinstance(among, Group):
            values |= {"operation": among.operation, "currency": among.currency or ""}
            query += " AND operation = :operation AND currency = :currency AND amount "
            query += "= ''" if among.currency is None else "<> ''"
        return query, values

    def _rows(self, query: str, **values: object) -> list[Any]:
        return self._database.named_rows(query, {"profile": self._profile_id, **values})


def _cost(row: Any) -> Cost | None:
    return Cost(Decimal(row["amount"]), row["currency"]) if row["amount"] else None


def _payment(row: Any) -> Payment:
    return Payment(
        to_moment(row["sent"]),
        Kind(row["kind"]) if row["kind"] else None,
        row["name"],
        row["operation"],
        row["who"],
        row["outcome"] == Outcome.PENDING,
        Basis(row["basis"]),
        _cost(row),
    )
