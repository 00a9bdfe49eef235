"""Which id a row has in another store, so that copying it again, or back, makes no second one.

The target remembers each run of ids that it was given, and by how much they were shifted.
"""

from typing import NamedTuple

from console.store.database import Database

# By this column, two rows are known to be the same.
_MARKS = {"journal": "sent", "jobs": "created", "messages": "digest", "history": "at"}
_PAGE = 20_000


class Span(NamedTuple):
    first: int
    last: int
    shift: int


class Renumbering:
    def __init__(self, source: Database, target: Database) -> None:
        """It sets aside ids in the target for all the source's that have none yet."""
        self._source, self._target = source, target
        with target.transaction(lock="copying"):
            self._spans = {table: self._cover(table) for table in _MARKS}

    def __call__(self, table: str, old: int | None) -> int | None:
        for first, last, shift in self._spans[table] if old else ():
            if old and first <= old <= last:
                return old + shift
        return None

    def _cover(self, table: str) -> list[Span]:
        source, target = self._source, self._target
        spans = _given(target, source, table)
        spans += [Span(a + by, b + by, -by) for a, b, by in _given(source, target, table)]
        checked = sorted((self._checked(table, span) for span in spans), reverse=True)
        spans = [span for _, span in checked if span.first <= span.last]
        start, end = 1, source.highest_id(table) + 1
        for first, last, _ in sorted((*spans, Span(end, end, 0))):
            if start < (first := min(first, end)):
                span = Span(start, first - 1, target.reserve_ids(table, first - start) - start)
                target.write(
                    "INSERT INTO copied VALUES (?, ?, ?, ?, ?)", _identity(source), table, *span
                )
                spans.append(span)
            start = max(start, last + 1)
        return spans

    def _checked(self, table: str, span: Span) -> tuple[int, Span]:
        """How many rows bear it out, and as much of it as none contradicts.

        A store's file may have been copied or restored, and then filled otherwise.
        """
        query = f"SELECT id, {_MARKS[table]} FROM {table} WHERE id BETWEEN ? AND ?"
        shift, matches = span.shift, 0
        last = min(span.last, self._target.highest_id(table) - shift)
        for first in range(span.first, last + 1, _PAGE):
            end = min(first + _PAGE - 1, last)
            theirs = {
                row[0]: row[1] for row in self._target.rows(query, first + shift, end + shift)
            }
            for number, mark in (
                self._source.rows(f"{query} ORDER BY id", first, end) if theirs else ()
            ):
                if theirs.get(number + shift, mark) != mark:
                    return matches, span._replace(last=number - 1)
                matches += number + shift in theirs
        return matches, span._replace(last=last)


def _given(receiver: Database, giver: Database, table: str) -> list[Span]:
    query = "SELECT first, last, shift FROM copied WHERE source = ? AND name = ?"
    return [Span(*row) for row in receiver.rows(query, _identity(giver), table)]


def _identity(database: Database) -> str:
    return str(database.row("SELECT id FROM identity")[0])
