"""Writing tables that a spreadsheet will open."""

import csv
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import TextIO

from console.errors import InputError
from console.i18n import tr
from console.user_files import replacing

_MOST_SHEET_ROWS = 1_048_576
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    return f"'{cell}" if cell.lstrip("'").startswith(_FORMULA_STARTS) else cell


class CsvWriter:
    def __init__(self, stream: TextIO, header: Sequence[str], line_end: str = "\n") -> None:
        self._writer = csv.writer(stream, lineterminator=line_end)
        self.write(header)

    def write(self, row: Sequence[str]) -> None:
        self._writer.writerow(map(as_text, row))


def from_text(cell: str) -> str:
    """Undoes `as_text`."""
    return (
        cell[1:] if cell.startswith("'") and cell.lstrip("'").startswith(_FORMULA_STARTS) else cell
    )


def save_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """CSV or XLSX, by the file's ending."""
    write = _write_workbook if path.suffix.lower() == ".xlsx" else _write_csv
    with replacing(path) as draft:
        write(draft, header, rows)


def _write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    # Without the byte-order mark, Excel takes UTF-8 for a code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        table = CsvWriter(file, header, "\r\n")
        for row in rows:
            table.write(row)


def _write_workbook(path: Path, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet(tr("Domains"))

    def as_string(text: str) -> object:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # never a formula
        return cell

    for number, row in enumerate(chain([header], rows)):
        if number == _MOST_SHEET_ROWS:
            raise InputError(tr("A sheet holds at most 1,048,576 rows."), tr("Export it as CSV."))
        sheet.append(
            [as_string(text) if text.startswith(("=", "#")) else text or None for text in row]
        )
    book.save(path)
