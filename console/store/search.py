"""Finding any part of a name among a million.

The search texts of neighbouring rows are also kept joined, in blocks. Scanning those is several
times quicker than scanning the rows, and unlike a trigram index they cost an import almost nothing.
"""

import sqlite3
from collections.abc import Iterable

from console.store.database import Database

BLOCK = 32
_FEW_BLOCKS = 800


def reindex(connection: sqlite3.Connection, row_ids: Iterable[int]) -> None:
    """For rows that are new, or whose search text has changed."""
    connection.executemany(
        "REPLACE INTO search_blocks SELECT ?1, CAST(group_concat(search, '') AS BLOB) "
        f"FROM objects WHERE id BETWEEN ?1 * {BLOCK} AND ?1 * {BLOCK} + {BLOCK - 1}",
        [(block,) for block in {row_id // BLOCK for row_id in row_ids}],
    )


def blocks_with(database: Database, needle: str) -> list[int] | None:
    """None for a common needle: reading the list in its order then fills a page sooner."""
    query = "SELECT id FROM search_blocks WHERE instr(text, ?) LIMIT ?"
    found = database.rows(query, needle.encode(errors="replace"), _FEW_BLOCKS)
    return [row[0] for row in found] if len(found) < _FEW_BLOCKS else None
