"""Which id a row has in another store, so that copying it again, or back, makes no second one.

The target remembers each run of ids that it was given, and by how much they were shifted.
"""

from typing import NamedTuple

from console.store.database import Database

TABLES = ("journal", "jobs", "messages", "history")


class Span(NamedTuple):
    first: int
    last: int
    shift: int


class Renumbering:
    def __init__(self, source: Database, target: Database) -> None:
        """It sets aside ids in the target for all the source's that have none yet."""
        self._source, self._target = source, target
        with target.transaction(lock="copying"):
            self._spans = {table: self._cover(table) for table in TABLES}

    def __call__(self, table: str, old: int | None) -> int | None:
        for first, last, shift in self._spans[table] if old else ():
            if old and first <= old <= last:
                return old + shift
        return None

    def _cover(self, table: str) -> list[Span]:
        source, target = self._source, self._target
        spans = _given(target, source, table)
        spans += [Span(a + by, b + by, -by) for a, b, by in _given(source, target, table)]
        start, end = 1, source.highest_id(table) + 1
        for first, last, _ in sorted((*spans, Span(end, end, 0))):
            if start < first:
                span = Span(start, first - 1, target.reserve_ids(table, first - start) - start)
                target.write(
                    "INSERT INTO copied VALUES (?, ?, ?, ?, ?)", _identity(source), table, *span
                )
                spans.append(span)
            start = max(start, last + 1)
        return spans


def _given(receiver: Database, giver: Database, table: str) -> list[Span]:
    query = "SELECT first, last, shift FROM copied WHERE source = ? AND name = ?"
    return [Span(*row) for row in receiver.rows(query, _identity(giver), table)]


def _identity(database: Database) -> str:
    return str(database.row("SELECT id FROM identity")[0])
