"""Step N leads from format N - 1 to N, in parts: SQL, or a function that fills the new tables."""

import sqlite3
from collections.abc import Callable, Sequence

from console.store.database import Database
from console.store.formats import (
    format_1,
    format_2_dns,
    format_2_frames,
    format_2_history,
    format_2_proof,
    format_2_search,
    format_2_spending,
    format_2_team,
)

Part = str | Callable[[Database, sqlite3.Connection], None]

STEPS: tuple[Sequence[Part], ...] = (
    (format_1.TABLES,),
    (
        *format_2_proof.PARTS,
        *format_2_search.PARTS,
        *format_2_history.PARTS,
        *format_2_spending.PARTS,
        format_2_dns.TABLES,
        format_2_frames.TABLES,
        format_2_team.TABLES,
    ),
)
