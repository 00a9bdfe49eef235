"""From a file, however it was saved, to rows of cells."""

import contextlib
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from console.epp.encoding import BYTE_ORDER_MARKS
from console.errors import InputError
from console.i18n import tr
from console.records import dataclass
from console.user_files import read_at_most, stray_byte

T = TypeVar("T")
Row = tuple[int, Sequence[str]]  # its line, and its cells

MAX_FILE_BYTES = 500_000_000
_PART = 65_536
_MAX_UNPACKED_BYTES = 4 * MAX_FILE_BYTES
SAMPLE_ROWS = 200
CODE_PAGES = (
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "cp932",
    "gbk",
)
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DELIMITERS = "\t;,|"
_DECLARED_DELIMITER = re.compile(r'"?sep=([^"])"?\s*$', re.IGNORECASE)


@dataclass(frozen=True)
class Sheet:
    title: str
    rows: Callable[[], Iterator[Row]]
    is_text: bool  # in which an apostrophe guards a cell from being run as a formula
    guessed_encoding: str = ""
    rival: "Callable[[], Sheet] | None" = None  # as another likely code page reads it
    flaw: str = ""  # what the guessed code page could not read


def read_sheets(path: Path, encoding: str, is_name: Callable[[str], bool]) -> list[Sheet]:
    data = read_at_most(path, MAX_FILE_BYTES, tr("{file} is larger than 500 MB.", file=path))
    if data.startswith(_OLD_EXCEL):
        raise InputError(
            tr("{file} is an old or password-protected Excel file.", file=path.name),
            tr("Save it as XLSX or CSV."),
        )
    if data.startswith(b"PK\x03\x04"):
        return _workbook(path, data)
    if encoding:
        _check_encoding(encoding)
    text = _decode(path, data, encoding)
    head = (data[:4096].decode("latin-1") if text is None else text[:4096]).rstrip("\0")
    if "\0" in head:
        raise InputError(
            tr("{file} is not a text file or a workbook.", file=path.name),
            tr("Line {n} has a zero byte.", n=head.partition("\0")[0].count("\n") + 1),
        )
    return [_guessed_sheet(path, data, is_name) if text is None else text_sheet(text, is_name)]


def _guessed_sheet(path: Path, data: bytes, is_name: Callable[[str], bool]) -> Sheet:
    def read_as(page: str) -> Sheet:
        return text_sheet(data.decode(page, "replace"), is_name)

    (guess, rival), flaw = _guess_code_page(data), ""
    try:
        data.decode(guess)
    except UnicodeDecodeError as error:
        flaw = stray_byte(path.name, error, guess)
    return Sheet(
        "", read_as(guess).rows, True, guess, partial(read_as, rival) if rival else None, flaw
    )


def text_sheet(text: str, is_name: Callable[[str], bool]) -> Sheet:
    text = text.rstrip("\x1a\0").lstrip("\ufeff")

    def rows(delimiter: str) -> Iterator[Row]:
        lines = chain.from_iterable(io.StringIO(part, newline=None) for part in _parts(text))
        reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
        try:
            for cells in reader:
                if reader.line_num > line and any(map(_swallowed_rows, cells)):
                    raise unreadable(line, tr("a quotation mark is never closed"))
                yield line, cells
                line = reader.line_num + 1
        except csv.Error:  # the lenient reader's one complaint
            why = tr("a cell is far too long, or a quotation mark is never closed")
            raise unreadable(line, why) from None

    def unreadable(line: int, why: str) -> InputError:
        return InputError(tr("Line {n} cannot be read: {why}.", n=line, why=why))

    def _swallowed_rows(cell: str) -> bool:
        return cell.endswith("\n") and cell.replace("\n", "").endswith(text[-200:].splitlines()[-1])

    def fitness(delimiter: str) -> tuple[int, int]:
        widths = []
        with contextlib.suppress(InputError):  # the rows above a broken one still tell
            for _, cells in islice(rows(delimiter), SAMPLE_ROWS):
                widths += [len(cells)] * any(map(is_name, cells))
        return len(widths), max((widths.count(n) for n in set(widths) if n > 1), default=0)

    declared = _DECLARED_DELIMITER.match(next(iter(text[:40].splitlines()), ""))
    delimiter = declared[1] if declared else max(_DELIMITERS, key=fitness)
    return Sheet("", lambda: rows(delimiter), True)


def _parts(text: str) -> Iterator[str]:
    """Of whole lines, so that a look at the first rows does not copy them all."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PART) + 1 or len(text)
        yield text[start:end]
        start = end


def _decode(path: Path, data: bytes, encoding: str) -> str | None:
    """None for a file in a code page that it does not name."""
    encoding = encoding or next(
        (name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), ""
    )
    head = data[:4096]
    if not encoding and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if not encoding and not _is_mostly_utf8(data):
            return None
        raise InputError(
            stray_byte(path.name, error, encoding or "utf-8"),
            tr("Correct that line, or save the file as UTF-8, or name its encoding (--encoding)."),
        ) from None


def _check_encoding(name: str) -> None:
    try:
        # Rules out Python's codecs that are no character set, such as hex and idna.
        "é".encode(name, "xmlcharrefreplace").decode(name, "replace")
    except (LookupError, ValueError):
        raise InputError(tr("There is no encoding called {name}.", name=name)) from None


def _is_mostly_utf8(data: bytes) -> bool:
    """Then a code page would garble every letter for the sake of a stray byte."""
    text = data.decode("utf-8", "replace")
    special = len(text) - len(text.encode("ascii", "ignore"))
    return special >= 2 * text.count("\ufffd") and 0 not in data[:4096]


def _guess_code_page(data: bytes) -> tuple[str, str]:
    telling = (line for line in io.BytesIO(data) if not line.isascii())
    sample = b"".join(islice(telling, 500))
    # Latin scripts have a special letter here and there; the others, whole words of them.
    if not re.search(rb"[\x80-\xff]{4}", sample):
        western, central = (sample.decode(page, "replace") for page in CODE_PAGES[:2])
        if "\ufffd" in western and "\ufffd" not in central:
            return "cp1250", ""
        return "cp1252", "" if western == central else "cp1250"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(CODE_PAGES)).best()
    guess = best.encoding if best else "cp1251"
    is_sure = best is not None and best.coherence > 0.5
    return guess, "" if is_sure else "cp1253" if guess == "cp1251" else "cp1251"


def _workbook(path: Path, data: bytes) -> list[Sheet]:
    import openpyxl

    unreadable = InputError(tr("{file} is not an XLSX workbook, or it is damaged.", file=path.name))
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
                raise InputError(tr("{file} unpacks to more than 2 GB.", file=path.name))
        with warnings.catch_warnings(action="ignore"):  # of styles and the like, which are not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except InputError:
        raise
    except Exception:  # openpyxl lets the errors of its several parsers through
        raise unreadable from None

    def rows(title: str) -> Iterator[Row]:
        sheet = book[title]
        sheet.reset_dimensions()  # some programs state a wrong size
        source = enumerate(sheet.iter_rows(values_only=True), start=1)
        try:
            while batch := _quietly_take(source):
                for line, values in batch:
                    yield line, list(map(_as_typed, values))
        except Exception:
            raise unreadable from None

    return [Sheet(sheet.title, partial(rows, sheet.title), False) for sheet in book.worksheets]


def _as_typed(value: object) -> str:
    if isinstance(value, datetime):  # a workbook has no dates without a time
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else str(value).upper() if isinstance(value, bool) else str(value)


def _quietly_take(rows: Iterator[T]) -> list[T]:
    """openpyxl warns of each feature of a sheet that it would not write back."""
    with warnings.catch_warnings(action="ignore"):
        return list(islice(rows, SAMPLE_ROWS))
