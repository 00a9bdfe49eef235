"""Taking charges and prices from a row of the journal, in the transaction that writes it.

A command has one charge at most. It follows the command's outcome, and outlives its row.
"""

from contextlib import suppress
from decimal import Decimal
from sqlite3 import Connection, Row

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


def note_command(connection: Connection, entry: Row) -> None:
    if _intent(entry).billable:
        cost = None
        with suppress(ProtocolError):
            cost = agreed_cost(entry["request"])
        _put_charge(connection, entry, "agreed" if cost else "unknown", cost)


def note_reply(connection: Connection, entry: Row, response: Response) -> None:
    intent = _intent(entry)
    if cost := stated_cost(intent, response):
        _put_charge(connection, entry, "stated", cost)
        if (intent.kind, intent.verb) == (Kind.DOMAIN, "renew"):
            _note_renewal(connection, entry, cost)
    elif intent.verb == "check" and (found := response.find(Quotes)):
        for quote in reversed(found.quotes):  # of several phases, the first wins
            _note_quote(connection, entry, quote)


def _intent(entry: Row) -> Intent:
    return Intent(entry["verb"], Kind(entry["kind"]) if entry["kind"] else None, entry["target"])


def _put_charge(connection: Connection, entry: Row, basis: str, cost: Cost | None) -> None:
    connection.execute(
        "INSERT INTO charges VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET "
        "basis = excluded.basis, amount = excluded.amount, "
        "currency = coalesce(nullif(excluded.currency, ''), currency)",
        (
            *(entry[key] for key in ("id", "profile_id", "sent", "kind", "target")),
            *(operation_of(_intent(entry)), entry["who"], entry["outcome"], basis, *_texts(cost)),
        ),
    )


def _texts(cost: Cost | None) -> tuple[str, str]:
    return (f"{cost.amount:f}", cost.currency) if cost else ("", "")


def _note_renewal(connection: Connection, entry: Row, cost: Cost) -> None:
    """A charge does not say whether the name is premium, so it prices that name alone."""
    renewal = None
    with suppress(ProtocolError):
        renewal = recall(_intent(entry), entry["request"])
    if not (isinstance(renewal, DomainRenew) and renewal.period and cost.amount > 0):
        return
    name, yearly = entry["target"], _yearly(cost, renewal.period)
    standard = connection.execute(
        "SELECT amount, currency FROM renewal_prices WHERE profile_id = ? AND is_ending = 1 "
        "AND name = ?",
        (entry["profile_id"], name.partition(".")[2]),
    ).fetchone()
    if standard and Cost(Decimal(standard[0]), standard[1]) == yearly:
        _drop_own_price(connection, entry, name)
    else:
        _put_price(connection, entry, name, yearly)


def _note_quote(connection: Connection, entry: Row, quote: Quote) -> None:
    """Only a price whose class the registry gives as the standard one stands for other names."""
    if not quote.name:
        return
    name = canonical(Kind.DOMAIN, quote.name)
    if quote.command == "renew" and quote.amount is not None and quote.period:
        yearly = _yearly(Cost(quote.amount, (quote.currency or "").upper()), quote.period)
        if quote.fee_class and quote.amount and not quote.is_premium:
            _put_price(connection, entry, name.partition(".")[2], yearly, is_ending=True)
            _drop_own_price(connection, entry, name)
        else:
            _put_price(connection, entry, name, yearly)
    elif quote.is_premium:
        _put_price(connection, entry, name, None)


def _yearly(cost: Cost, period: Period) -> Cost:
    share = cost.amount * 12 / period.months
    is_exact = share * period.months == cost.amount * 12 and share == round(share, 8)
    return Cost(share if is_exact else round(share, 2), cost.currency)


def _put_price(
    connection: Connection, entry: Row, name: str, cost: Cost | None, *, is_ending: bool = False
) -> None:
    """With no cost, it marks a name to which the standard price does not apply."""
    connection.execute(
        f"INSERT OR {'REPLACE' if cost else 'IGNORE'} INTO renewal_prices "
        "VALUES (?, ?, ?, ?, ?, ?)",
        (entry["profile_id"], is_ending, name, *_texts(cost), entry["sent"]),
    )


def _drop_own_price(connection: Connection, entry: Row, name: str) -> None:
    connection.execute(
        "DELETE FROM renewal_prices WHERE profile_id = ? AND is_ending = 0 AND name = ?",
        (entry["profile_id"], name),
    )
