"""The store's queries as PostgreSQL wants them, and its rows as the store does."""

import functools
import json
import re
from collections.abc import Callable, Sequence
from typing import Any

from console.store.bulk import INSERT_OF_ONE, update_by_id
from console.store.database import Values

_NUL = "\ufdd0"  # a noncharacter, which stands in for what PostgreSQL's text cannot hold
_LIST = r"(SELECT value, n - 1 AS key FROM unnest(\1::{}[]) WITH ORDINALITY AS l (value, n)) list"
_WORDS = {
    r" (?:NOT INDEXED|INDEXED BY \w+)": "",
    r"(?<=[ (])\+(?=[a-z])": "",
    r"CROSS JOIN": "JOIN",
    r"(\w+) COLLATE NOCASE": r"lower(\1)",
    r"o\.search (?=ASC|DESC)": "left(o.search, 60) ",  # an index cannot hold a long note
    r"\binstr\(": "strpos(",
    r" LIKE ": " ILIKE ",
    # Unlike a join, these need no statistics to be planned well.
    r"IN \(SELECT value FROM texts\(([^)]+)\)\)": r"= ANY(\1::text[])",
    r"IN \(SELECT value FROM numbers\(([^)]+)\)\)": r"= ANY(\1::bigint[])",
    r"\btexts\(([^)]+)\)": _LIST.format("text"),
    r"\bnumbers\(([^)]+)\)": _LIST.format("bigint"),
    r"\bentries\(([\w.]+)\)": r"json_each_text(nullif(\1, '')::json)",
}
_TOKEN = re.compile(r"'[^']*'|\?(\d*)|(?<!:):([a-z]\w*)")
_MOST_VALUES = 20_000


def translated(query: str, values: Values) -> tuple[str, list[object]]:
    text, keys = _translated(query)
    given: Any = values
    return text, [_plain(given[key]) for key in keys]


def in_bulk(statement: str, rows: Sequence[Values]) -> list[tuple[str, list[object]]] | None:
    """A plain INSERT, or an UPDATE by id, of many rows as a few statements."""
    if len(rows) > 1 and (update := update_by_id(statement)):
        table, columns = update
        records = [dict(zip((*columns, "id"), map(_plain, row), strict=True)) for row in rows]
        changes = ", ".join(f"{column} = new.{column}" for column in columns)
        source = f"json_populate_recordset(NULL::{table}, $1) new WHERE {table}.id = new.id"
        return [(f"UPDATE {table} SET {changes} FROM {source}", [json.dumps(records)])]
    if not (found := INSERT_OF_ONE.fullmatch(statement)):
        return None
    size, (head, model, tail) = _MOST_VALUES // len(rows[0]), found.groups()
    statements = []
    for start in range(0, len(rows), size):
        part = rows[start : start + size]
        values = [_plain(value) for row in part for value in row]
        marks = ",".join([model.replace("?", "${}")] * len(part)).format(*range(1, len(values) + 1))
        statements.append((f"{head}{marks}{tail}", values))
    return statements


@functools.lru_cache(maxsize=1024)
def _translated(query: str) -> tuple[str, list[int | str]]:
    for pattern, replacement in _WORDS.items():
        query = re.sub(pattern, replacement, query)
    keys: list[int | str] = []

    def numbered(token: re.Match[str]) -> str:
        if token[0].startswith("'"):
            return token[0]
        key = token[2] or (int(token[1]) - 1 if token[1] else len(keys))
        if key not in keys:
            keys.append(key)
        return f"${keys.index(key) + 1}"

    return _TOKEN.sub(numbered, query), keys


def _plain(value: object) -> object:
    if isinstance(value, str):
        return str(value).replace("\0", _NUL)
    return list(map(_plain, value)) if type(value) is list else value


def rows_of(cursor: Any) -> Callable[[Sequence[Any]], Any]:
    """psycopg's row factory."""
    return _row_type(tuple(column.name for column in cursor.description or ()))


@functools.lru_cache(maxsize=256)
def _row_type(names: tuple[str, ...]) -> type:
    places = {name: place for place, name in reversed(list(enumerate(names)))}

    class Row(tuple[Any, ...]):
        def __getitem__(self, key: Any) -> Any:
            value = super().__getitem__(places[key] if type(key) is str else key)
            return value.replace(_NUL, "\0") if type(value) is str else value

        def keys(self) -> tuple[str, ...]:
            return names

    return Row
