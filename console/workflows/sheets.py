"""Writing tables that a spreadsheet will open."""

import csv
from collections.abc import Sequence
from typing import TextIO

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    return f"'{cell}" if cell.lstrip("'").startswith(_FORMULA_STARTS) else cell


class CsvWriter:
    def __init__(self, stream: TextIO, header: Sequence[str]) -> None:
        self._writer = csv.writer(stream, lineterminator="\n")
        self.write(header)

    def write(self, row: Sequence[str]) -> None:
        self._writer.writerow(map(as_text, row))
