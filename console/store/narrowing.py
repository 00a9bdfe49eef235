"""The quickest way to the rows that a search or a view wants.

Where they are few, they are fetched by id and sorted. Where they are many, an index is read in the
list's order, which soon fills a page.
"""

import re
from collections.abc import Mapping
from functools import lru_cache, partial

from console.records import dataclass
from console.store import search
from console.store.database import Database

_FEW, _FEW_IN_A_TEAM = 20_000, 3000
_FEW_BLOCKS, _BLOCKS_FOR_TWO = 600, 5000
_RAREST_FIRST = "qjzwvkyfbg9876543210-hdxupctsrnlmio.ae\n"
_IN_BLOCKS = (
    "numbers(:blocks) block CROSS JOIN objects m NOT INDEXED ON m.id "
    f"BETWEEN block.value * {search.BLOCK} AND block.value * {search.BLOCK} + {search.BLOCK - 1}"
)
_OWN_TEXT = "instr(o.search, :needle) > 0"
_HOLDER_ROW_BY_ROW = (
    "EXISTS (SELECT 1 FROM objects m WHERE (m.profile_id, m.kind, m.name) = "
    "(o.profile_id, 'contact', o.holder) AND contains(m.search, :needle))"
)


@dataclass(frozen=True)
class Narrowing:
    condition: str = "TRUE"  # on the row `o`
    ids: str = ""  # a query for few rows, among which are all that meet the condition


def blocks_with(database: Database, needle: str) -> list[int] | None:
    """None for a common needle."""
    edition = database.row("SELECT max(text) FROM search_blocks WHERE id = ?", search.EDITION)[0]
    return _scan(database, needle, edition)


@lru_cache(maxsize=1)  # a list asks again for its count, and at each page and each click
def _scan(database: Database, needle: str, edition: int | None) -> list[int] | None:
    # GLOB leaps from one first letter to the next, so it starts at a rare one. instr() never leaps.
    start = min(range(max(len(needle) - 2, 1)), key=lambda at: _RAREST_FIRST.find(needle[at]))
    tail = re.sub(r"[*?[]", r"[\g<0>]", needle[start : start + 20])
    patterns = f"*{tail}*".encode(errors="replace"), needle.encode(errors="replace")
    scan = partial(
        database.rows_at_once,
        ["id"],
        "(SELECT id FROM search_blocks WHERE id BETWEEN ? AND ? AND CAST(text AS TEXT) GLOB "
        f"CAST(? AS TEXT) AND instr(text, ?) LIMIT {_FEW_BLOCKS})",
    )
    last = database.row("SELECT coalesce(max(id), 0) FROM search_blocks")[0]
    if database.helper and last > _BLOCKS_FOR_TWO:
        second_half = database.helper.submit(scan, last // 2 + 1, last, *patterns)
        found = scan(0, last // 2, *patterns) + second_half.result()
    else:
        found = scan(0, last, *patterns)
    return [row[0] for row in found] if len(found) < _FEW_BLOCKS else None


def among(database: Database, ids: str, values: Mapping[str, object]) -> Narrowing:
    return Narrowing(f"+o.id IN ({ids})", ids if _has_few(database, ids, values) else "")


def matching(
    database: Database, values: dict[str, object], whose: str, *, first_page: bool
) -> Narrowing:
    """By `values`' needle and kind. Adds what the queries need to `values`."""
    source, own = "objects m INDEXED BY objects_by_title", ""
    if database.is_shared:
        own = _few_in_a_team(database, values, whose)
    elif (blocks := blocks_with(database, str(values["needle"]))) is not None:
        source, values["blocks"] = _IN_BLOCKS, blocks
        own = f"SELECT m.id FROM {source} WHERE contains(m.search, :needle)"
    if values["kind"] != "domain":
        return Narrowing(_OWN_TEXT, own)
    holders = (
        f"SELECT m.name, m.profile_id FROM {source} WHERE m.profile_id {whose} "
        "AND m.kind = 'contact' AND contains(m.search, :needle)"
    )
    count = _count_few(database, holders, values)
    if not count:
        return Narrowing(_OWN_TEXT, own)
    # Gathering very many holders takes longer than asking after those of one page.
    by_holder = (
        _HOLDER_ROW_BY_ROW
        if count == _few(database) and first_page
        else f"(+o.holder, +o.profile_id) IN ({holders})"
    )
    held = (
        f"SELECT d.id FROM ({holders}) c CROSS JOIN objects d INDEXED BY objects_by_holder "
        "ON d.holder = c.name AND d.profile_id = c.profile_id AND d.holder <> ''"
    )
    return Narrowing(
        f"({_OWN_TEXT} OR o.holder <> '' AND {by_holder})",
        f"{own} UNION ALL {held}" if own and _has_few(database, held, values) else "",
    )


def _few_in_a_team(database: Database, values: dict[str, object], whose: str) -> str:
    """Without three letters in a row, the index of trigrams is slower than reading every row."""
    has_trigram = re.search(r"[a-z0-9]{3}", str(values["needle"]))
    test = "contains(search, :needle)" if has_trigram else "instr(search, :needle) > 0"
    query = f"SELECT id FROM objects WHERE profile_id {whose} AND kind = :kind AND {test}"
    packed = f"SELECT array_agg(id) FROM ({query} LIMIT {_FEW_IN_A_TEAM}) few"
    values["own"] = ids = database.named_rows(packed, values)[0][0] or []
    return "SELECT value FROM numbers(:own)" if len(ids) < _FEW_IN_A_TEAM else ""


def _few(database: Database) -> int:
    return _FEW_IN_A_TEAM if database.is_shared else _FEW


def _count_few(database: Database, query: str, values: Mapping[str, object]) -> int:
    counting = f"SELECT count(*) FROM ({query} LIMIT {_few(database)}) few"
    return int(database.named_rows(counting, values)[0][0])


def _has_few(database: Database, query: str, values: Mapping[str, object]) -> bool:
    return _count_few(database, query, values) < _few(database)
