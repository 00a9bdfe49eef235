"""Writing tables that a spreadsheet will open."""

import csv
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import TextIO

from console.errors import InputError
from console.i18n import tr
from console.user_files import replacing

Row = Sequence[str | Decimal]

_MOST_SHEET_ROWS = 1_048_576
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    return f"'{cell}" if cell.lstrip("'").startswith(_FORMULA_STARTS) else cell


class CsvWriter:
    def __init__(self, stream: TextIO, header: Sequence[str], line_end: str = "\n") -> None:
        self._writer = csv.writer(stream, lineterminator=line_end)
        self.write(header)

    def write(self, row: Row) -> None:
        self._writer.writerow(
            [as_text(cell) if isinstance(cell, str) else f"{cell:f}" for cell in row]
        )


def from_text(cell: str) -> str:
    """Undoes `as_text`."""
    return (
        cell[1:] if cell.startswith("'") and cell.lstrip("'").startswith(_FORMULA_STARTS) else cell
    )


def save_table(path: Path, header: Sequence[str], rows: Iterable[Row], sheet: str = "") -> None:
    """CSV or XLSX, by the file's ending."""
    with replacing(path) as draft:
        if path.suffix.lower() == ".xlsx":
            _write_workbook(draft, chain([header], rows), sheet or tr("Domains"))
        else:
            _write_csv(draft, header, rows)


def _write_csv(path: Path, header: Sequence[str], rows: Iterable[Row]) -> None:
    # Without the byte-order mark, Excel takes UTF-8 for a code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        table = CsvWriter(file, header, "\r\n")
        for row in rows:
            table.write(row)


def _write_workbook(path: Path, rows: Iterable[Row], title: str) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)

    def as_cell(text: str | Decimal) -> object:
        if isinstance(text, Decimal):
            return text
        if not text.startswith(("=", "#")):
            return text or None
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # never a formula
        return cell

    for number, row in enumerate(rows):
        if number == _MOST_SHEET_ROWS:
            raise InputError(tr("A sheet holds at most 1,048,576 rows."), tr("Export it as CSV."))
        sheet.append(list(map(as_cell, row)))
    book.save(path)
