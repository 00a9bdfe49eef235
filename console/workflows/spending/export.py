"""Charges as a table whose amounts a script or a spreadsheet can add up."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import TextIO

from console.store.charges import Payment
from console.user_files import replacing
from console.workflows.portfolio.tables import as_text

HEADER = ("when", "name", "operation", "amount", "currency", "who")
Row = Sequence[str | Decimal]


def charge_row(payment: Payment) -> Row:
    cost = payment.cost
    return (
        f"{payment.sent:%Y-%m-%dT%H:%M:%SZ}",
        payment.name,
        payment.operation,
        *((cost.amount, cost.currency) if cost else ("", "")),
        payment.who,
    )


def write_csv(stream: TextIO, header: Row, rows: Iterable[Row], line_end: str = "\n") -> None:
    writer = csv.writer(stream, lineterminator=line_end)
    writer.writerow(header)
    writer.writerows(
        [as_text(cell) if isinstance(cell, str) else f"{cell:f}" for cell in row] for row in rows
    )


def save_payments(path: Path, payments: Iterator[Payment]) -> None:
    """Also those with no known charge, and with the basis of each amount."""
    rows = ((*charge_row(payment), payment.basis.value) for payment in payments)
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        write_csv(file, (*HEADER, "basis"), rows, "\r\n")
