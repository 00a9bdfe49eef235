"""Charges as a table whose amounts a script or a spreadsheet can add up."""

from collections.abc import Iterator
from pathlib import Path

from console.i18n import tr
from console.store.charges import Payment
from console.workflows.portfolio.tables import Row, save_table

HEADER = ("when", "name", "operation", "amount", "currency", "who")


def charge_row(payment: Payment) -> Row:
    cost = payment.cost
    return (
        f"{payment.sent:%Y-%m-%dT%H:%M:%SZ}",
        payment.name,
        payment.operation,
        *((cost.amount, cost.currency) if cost else ("", "")),
        payment.who,
    )


def save_payments(path: Path, payments: Iterator[Payment]) -> None:
    """Also those with no known charge, and with the basis of each amount."""
    rows = ((*charge_row(payment), payment.basis.value) for payment in payments)
    save_table(path, (*HEADER, "basis"), rows, sheet=tr("Spending"))
