"""Understanding a list: which column has the names, and which the notes, tags and fields."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import field, replace
from itertools import islice
from pathlib import Path

from console.errors import InputError
from console.i18n import tr
from console.records import dataclass
from console.store.objects import Remarks
from console.workflows import user_input
from console.workflows.portfolio.export import is_our_header
from console.workflows.portfolio.files import (
    CODE_PAGES,
    SAMPLE_ROWS,
    Row,
    Sheet,
    read_sheets,
    text_sheet,
)
from console.workflows.portfolio.tables import from_text

_CLEAN_NAME = re.compile(r"(?!www\.)(?:[a-z0-9][a-z0-9-]{0,62}(?<!-)\.){1,3}[a-z]{2,24}")
_NO_REMARKS = Remarks()
# Matched against a heading's letters alone, the likeliest first.
_NAME_HEADINGS = (
    re.compile(
        r"(nomde|nombrede|nome|full)?(domains?|domaines?|dom[ií]nios?|domänen?|domein)(name|naam)?s?|fqdn"
    ),
    re.compile("names?|alabel|ulabel|zone|url|website|site"),
)
_NOTE_HEADING = re.compile("notes?|comments?|remarks?|memo|description|notiz|bemerkung|kommentar")
_TAGS_HEADING = re.compile("tags?|labels?|groups?|categor(y|ies)")
_OTHER_NAMES_HEADING = re.compile(".*(nameserver|mail|registrar|whois).*|d?ns|hosts?")


@dataclass(frozen=True)
class Choices:
    """The user's answers to doubts. A column is its heading, or its number from 1."""

    sheet: str = ""
    encoding: str = ""
    column: str = ""
    note_column: str = ""


class Doubt(InputError):
    def __init__(self, question: str, choice: str, options: Sequence[str]) -> None:
        advice = tr("Say which with --{flag}: {options}.", flag=choice, options=", ".join(options))
        super().__init__(question, advice)
        self.choice = choice
        self.options = options


@dataclass
class DomainList:
    domains: dict[str, Remarks] = field(default_factory=dict)
    rejected: list[tuple[int, str]] = field(default_factory=list)  # line, and why
    duplicates: int = 0
    columns: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # on how it was read
    # The headings of what the domains' remarks hold: "note", "tags", and a key for each field.
    kept: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class _Layout:
    first_line: int
    names: tuple[int, ...]
    headings: Sequence[str]
    note: int | None = None
    tags: int | None = None
    fields: tuple[tuple[str, int], ...] = ()  # a key, and its column


def read_list(source: Path | str, choices: Choices, *, other_columns: bool = False) -> DomainList:
    """A file, or pasted text. With `other_columns`, each that has a heading becomes a field."""
    what = source.name if isinstance(source, Path) else tr("The list")
    sheets = (
        read_sheets(source, choices.encoding, _is_name)
        if isinstance(source, Path)
        else [text_sheet(source, _is_name)]
    )
    sheet = _pick_sheet(sheets, choices.sheet, what)
    layout = _find_layout(_sample(sheet), choices)
    found = _read(sheet, layout if other_columns else replace(layout, fields=()))
    if (
        sheet.rival
        and _read(sheet.rival(), replace(layout, fields=())).domains.keys() != found.domains.keys()
    ):
        question = tr("The file is not Unicode, and its names depend on its code page.")
        raise Doubt(
            question, "encoding", list(dict.fromkeys((sheet.guessed_encoding, *CODE_PAGES)))
        )
    if sheet.guessed_encoding:
        guess = tr("The file is not Unicode; it was read as {name}.", name=sheet.guessed_encoding)
        found.remarks += filter(None, (guess, sheet.flaw))
    return found


def _name_in(cell: str) -> str:
    if _CLEAN_NAME.fullmatch(cell):
        return cell
    if "@" in cell and "//" not in cell:
        raise InputError(tr("“{text}” is an e-mail address.", text=cell[:80]))
    name = user_input.domain_name(cell)
    if not name.rpartition(".")[2][0].isalpha():
        raise InputError(tr("“{text}” is not a domain name.", text=cell[:80]))
    return name


def _names_in(cell: str) -> list[str]:
    """One name; or, as people paste them, several with spaces between."""
    try:
        return [_name_in(cell)]
    except InputError as error:
        try:
            return [_name_in(word) for word in cell.partition(" #")[0].split() or [cell]]
        except InputError:
            raise error from None


def _is_name(cell: str) -> bool:
    try:
        return bool(_names_in(cell.strip()))
    except InputError:
        return False


def _filled(sheet: Sheet) -> Iterator[Row]:
    return ((line, cells) for line, cells in sheet.rows() if "".join(cells).strip())


def _sample(sheet: Sheet) -> list[Row]:
    return list(islice(_filled(sheet), SAMPLE_ROWS))


def _pick_sheet(sheets: list[Sheet], wanted: str, what: str) -> Sheet:
    def has_names(sheet: Sheet) -> bool:
        return any(any(map(_is_name, cells)) for _, cells in islice(_filled(sheet), SAMPLE_ROWS))

    fitting = (
        [s for s in sheets if s.title == wanted] if wanted else list(filter(has_names, sheets))
    )
    if len(fitting) > 1 or (wanted and not fitting):
        raise Doubt(
            tr("Which sheet has the domains?"), "sheet", [s.title for s in fitting or sheets]
        )
    if not fitting or not _sample(fitting[0]):
        sample = max(map(_sample, fitting or sheets), key=len, default=[])
        raise _has_no_names(tr("The sheet “{name}”", name=wanted) if wanted else what, sample)
    return fitting[0]


def _has_no_names(what: str, sample: list[Row]) -> InputError:
    if not sample:
        return InputError(tr("{what} is empty: it holds no domain name.", what=what))
    message = tr("{what} holds no domain name.", what=what)
    if len(sample) == SAMPLE_ROWS:
        message = tr("{what} holds no domain name in its first {n} rows.", what=what, n=SAMPLE_ROWS)
    for line, cell in ((line, cell) for line, cells in sample for cell in cells if "." in cell):
        try:
            _names_in(cell.strip())
        except InputError as error:
            return InputError(message, tr("Line {n}: {why}", n=line, why=error.message[:200]))
    return InputError(message, tr("Write each name with its ending, as in acme.example."))


def _letters(heading: str) -> str:
    return re.sub(r"[\W\d_]+", "", re.sub(r"\(.*\)", "", heading.casefold()))


def _heading(cell: str) -> str:
    return user_input.tidy(unicodedata.normalize("NFC", _cleaned(cell, is_text=True)))


def _find_layout(sample: list[Row], choices: Choices) -> _Layout:
    def has_name(row: Row) -> bool:
        return any(map(_is_name, row[1]))

    def is_header(at: int) -> bool:
        known = [
            place
            for place, cell in enumerate(sample[at][1])
            if any(pattern.fullmatch(_letters(cell)) for pattern in _NAME_HEADINGS)
            and not _is_name(cell)
        ]
        if not known or not has_name(sample[at]):
            return bool(known)
        # A heading may look like a name ("Cust.No"): then names must stand below "Domain".
        below = [cells for _, cells in sample[at + 1 : at + 4]]
        return at == start and any(_is_name(c[p]) for c in below for p in known if p < len(c))

    start = next((at for at, row in enumerate(sample) if has_name(row)), 0)
    # A title may hold a name too, so a header a little further down still counts.
    headers = list(filter(is_header, range(min(start + 6, len(sample)))))
    header_at = max(headers, key=lambda at: len(list(filter(None, sample[at][1]))), default=None)
    if (
        header_at is not None
        and header_at > start
        and len(sample[start][1]) >= len(sample[header_at][1])
    ):
        header_at = None
    if header_at is None and start and len(sample[start - 1][1]) == len(sample[start][1]) > 1:
        header_at = start - 1
    headings = [_heading(cell) for cell in sample[header_at][1]] if header_at is not None else []
    if header_at is not None:
        start = header_at + 1
    while header_at is None and start and re.fullmatch(r"\S+\.\S+", "".join(sample[start - 1][1])):
        start -= 1  # a mistyped name is no title
    body = [cells for _, cells in sample[start:]]
    headings += [""] * (max(map(len, body), default=0) - len(headings))

    def headed(pattern: re.Pattern[str]) -> int | None:
        return next(
            (at for at, text in enumerate(headings) if pattern.fullmatch(_letters(text))), None
        )

    column = choices.column or ("name" if is_our_header(headings) else "")
    names = (_column(column, headings, "column"),) if column else _name_columns(body, headings)
    note, tags = headed(_NOTE_HEADING), headed(_TAGS_HEADING)
    if choices.note_column:
        note = _column(choices.note_column, headings, "note-column")
    others = (at for at, text in enumerate(headings) if text and at not in (*names, note, tags))
    fields = tuple((str(at), at) for at in others)
    return _Layout(sample[start][0] if body else 0, names, headings, note, tags, fields)


def _titles(headings: Sequence[str]) -> list[str]:
    return [
        text if text and headings.count(text) == 1 else str(at + 1)
        for at, text in enumerate(headings)
    ]


def _column(wanted: str, headings: Sequence[str], choice: str) -> int:
    for at, heading in enumerate(headings):
        if wanted.casefold() in (heading.casefold(), str(at + 1)):
            return at
    raise Doubt(tr("There is no column “{name}”.", name=wanted), choice, _titles(headings))


def _name_columns(body: list[Sequence[str]], headings: Sequence[str]) -> tuple[int, ...]:
    names = {
        at: [
            _names_in(cells[at].strip())
            for cells in body
            if at < len(cells) and _is_name(cells[at])
        ]
        for at in range(len(headings))
    }
    most = max(map(len, names.values()), default=0)
    if len(body) == 1 and not any(headings):  # a list on one line
        return tuple(at for at, cell in enumerate(body[0]) if "." in cell)
    candidates = [at for at, found in names.items() if found and len(found) >= most / 2]
    candidates = [
        at for at in candidates if not _OTHER_NAMES_HEADING.fullmatch(_letters(headings[at]))
    ] or candidates
    for pattern in _NAME_HEADINGS:
        if headed := [
            at for at in names if names[at] and pattern.fullmatch(_letters(headings[at]))
        ]:
            candidates = headed
            break
    if any(names[at] != names[candidates[0]] for at in candidates):
        titles = _titles(headings)
        raise Doubt(tr("Several columns hold names."), "column", [titles[at] for at in candidates])
    return tuple(candidates[:1])


def _read(sheet: Sheet, layout: _Layout) -> DomainList:
    found = DomainList(columns=_titles(layout.headings))
    kept = (("note", layout.note), ("tags", layout.tags), *layout.fields)
    found.kept = {key: layout.headings[at] or str(at + 1) for key, at in kept if at is not None}
    is_name_kept = any(at in layout.names for _, at in kept)
    only = layout.names[0] if len(layout.names) == 1 and not is_name_kept else None
    domains, is_clean, bare = found.domains, _CLEAN_NAME.fullmatch, 0
    for line, cells in sheet.rows():
        filled = len(cells) - cells.count("")
        if line < layout.first_line or not filled:
            continue
        if filled == 1 and only is not None and only < len(cells) and is_clean(cells[only]):
            domains.setdefault(cells[only], _NO_REMARKS)  # as most rows of a long list are
            bare += 1
        elif "".join(cells).strip() and not (cells[0][:1] == "#" and _is_comment(cells, layout)):
            remarks = _remarks(cells, layout, sheet.is_text) if found.kept else _NO_REMARKS
            _take_row(
                found, line, [cells[at] if at < len(cells) else "" for at in layout.names], remarks
            )
    found.duplicates += bare - len(domains)
    return found


def _take_row(found: DomainList, line: int, name_cells: list[str], remarks: Remarks) -> None:
    for cell in map(str.strip, name_cells):
        try:
            if not cell:
                raise InputError(tr("The row has no name."))
            names = _names_in(cell)
        except InputError as error:
            found.rejected.append((line, error.message[:200]))
            continue
        for name in names:
            if (known := found.domains.setdefault(name, remarks)) is not remarks:
                found.domains[name] = remarks.under(known)
            found.duplicates += 1


def _is_comment(cells: Sequence[str], layout: _Layout) -> bool:
    """Of a row that begins with "#", as an order's number in a column of its own does too."""
    return 0 in layout.names or not re.fullmatch(r"#\w*\d[\w-]*", cells[0].strip())


def _remarks(cells: Sequence[str], layout: _Layout, is_text: bool) -> Remarks:
    width = len(cells)
    note = cells[layout.note] if layout.note is not None and layout.note < width else ""
    tags = cells[layout.tags] if layout.tags is not None and layout.tags < width else ""
    if is_text and (note or tags):
        note, tags = from_text(note.strip()), from_text(tags.strip())
    remarks = user_input.remarks(note, tags) if note or tags else _NO_REMARKS
    if not layout.fields:
        return remarks
    fields = [
        (key, value)
        for key, at in layout.fields
        if at < width and (value := _cleaned(cells[at], is_text=is_text))
    ]
    return Remarks(remarks.note, remarks.tags, tuple(fields))


def _cleaned(cell: str, *, is_text: bool) -> str:
    cell = cell.strip() if cell.isprintable() else user_input.remarks(cell, "").note
    return from_text(cell) if is_text and cell.startswith("'") else cell
