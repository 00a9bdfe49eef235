"""Taking charges and prices from a row of the journal, in the transaction that writes it.

A command has one charge at most. It follows the command's outcome, and outlives its row.
"""

from contextlib import suppress
from decimal import Decimal
from typing import Any

from console.epp.costs import Cost, agreed_cost, operation_of, stated_cost
from console.epp.domain import DomainRenew
from console.epp.intent import Intent
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.prices import Quote, Quotes
from console.epp.recall import recall
from console.epp.response import Response
from console.epp.values import Period
from console.errors import ProtocolError
from console.store.database import Database, replacing_on, to_moment

_ALIKE = "profile_id, month, operation, outcome, basis, amount, currency"


def note_command(database: Database, entry: Any) -> None:
    if _intent(entry).billable:
        cost = None
        with suppress(ProtocolError):
            cost = agreed_cost(entry["request"])
        _put_charge(database, entry, "agreed" if cost else "unknown", cost)


def note_reply(database: Database, entry: Any, response: Response) -> None:
    intent = _intent(entry)
    if cost := stated_cost(intent, response):
        _put_charge(database, entry, "stated", cost)
        if (intent.kind, intent.verb) == (Kind.DOMAIN, "renew"):
            _note_renewal(database, entry, cost)
    elif intent.verb == "check" and (found := response.find(Quotes)):
        for quote in reversed(found.quotes):  # of several phases, the first wins
            _note_quote(database, entry, quote)


def _intent(entry: Any) -> Intent:
    return Intent(entry["verb"], Kind(entry["kind"]) if entry["kind"] else None, entry["target"])


def _put_charge(database: Database, entry: Any, basis: str, cost: Cost | None) -> None:
    _count(database, entry["id"], -1)
    database.write(
        "INSERT INTO charges VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) "
        f"{replacing_on('entry', 'basis amount')}, "
        "currency = coalesce(nullif(excluded.currency, ''), charges.currency)",
        *(entry[key] for key in ("id", "profile_id", "sent", "kind", "target")),
        *(operation_of(_intent(entry)), entry["who"], entry["outcome"], basis, *_texts(cost)),
        f"{to_moment(entry['sent']):%Y-%m}",
    )
    _count(database, entry["id"], 1)


def follow_outcome(database: Database, entry_id: int, outcome: str) -> None:
    _count(database, entry_id, -1)
    database.write("UPDATE charges SET outcome = ? WHERE entry = ?", outcome, entry_id)
    _count(database, entry_id, 1)


def _count(database: Database, entry_id: int, step: int) -> None:
    database.write(
        f"INSERT INTO charge_counts SELECT {_ALIKE}, ? FROM charges WHERE entry = ? "
        f"ON CONFLICT ({_ALIKE}) DO UPDATE SET count = charge_counts.count + excluded.count",
        *(step, entry_id),
    )


def count_afresh(database: Database, profile_id: str) -> None:
    with database.transaction(lock=f"charges {profile_id}"):
        database.write("DELETE FROM charge_counts WHERE profile_id = ?", profile_id)
        database.write(
            f"INSERT INTO charge_counts SELECT {_ALIKE}, count(*) FROM charges "
            f"WHERE profile_id = ? GROUP BY {_ALIKE}",
            profile_id,
        )


def _texts(cost: Cost | None) -> tuple[str, str]:
    return (f"{cost.amount:f}", cost.currency) if cost else ("", "")


def _note_renewal(database: Database, entry: Any, cost: Cost) -> None:
    """A charge does not say whether the name is premium, so it prices that name alone."""
    renewal = None
    with suppress(ProtocolError):
        renewal = recall(_intent(entry), entry["request"])
    if not (isinstance(renewal, DomainRenew) and renewal.period and cost.amount > 0):
        return
    name, yearly = entry["target"], _yearly(cost, renewal.period)
    standard = database.row(
        "SELECT amount, currency FROM renewal_prices WHERE profile_id = ? AND is_ending = TRUE "
        "AND name = ?",
        *(entry["profile_id"], name.partition(".")[2]),
    )
    if standard and Cost(Decimal(standard[0]), standard[1]) == yearly:
        _drop_own_price(database, entry, name)
    else:
        _put_price(database, entry, name, yearly)


def _note_quote(database: Database, entry: Any, quote: Quote) -> None:
    """Only a price whose class the registry gives as the standard one stands for other names."""
    if not quote.name:
        return
    name = canonical(Kind.DOMAIN, quote.name)
    if quote.command == "renew" and quote.amount is not None and quote.period:
        yearly = _yearly(Cost(quote.amount, (quote.currency or "").upper()), quote.period)
        if quote.fee_class and quote.amount and not quote.is_premium:
            _put_price(database, entry, name.partition(".")[2], yearly, is_ending=True)
            _drop_own_price(database, entry, name)
        else:
            _put_price(database, entry, name, yearly)
    elif quote.is_premium:
        _put_price(database, entry, name, None)


def _yearly(cost: Cost, period: Period) -> Cost:
    share = cost.amount * 12 / period.months
    is_exact = share * period.months == cost.amount * 12 and share == round(share, 8)
    return Cost(share if is_exact else round(share, 2), cost.currency)


def _put_price(
    database: Database, entry: Any, name: str, cost: Cost | None, *, is_ending: bool = False
) -> None:
    """With no cost, it marks a name to which the standard price does not apply."""
    newer = replacing_on("profile_id, is_ending, name", "amount currency noted")
    database.write(
        "INSERT INTO renewal_prices VALUES (?, ?, ?, ?, ?, ?) "
        + (newer if cost else "ON CONFLICT DO NOTHING"),
        *(entry["profile_id"], is_ending, name, *_texts(cost), entry["sent"]),
    )


def _drop_own_price(database: Database, entry: Any, name: str) -> None:
    database.write(
        "DELETE FROM renewal_prices WHERE profile_id = ? AND is_ending = FALSE AND name = ?",
        *(entry["profile_id"], name),
    )
