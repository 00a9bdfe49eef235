"""Our queries and their values, as SQLite wants them."""

import functools
import json
import re
import sqlite3
from collections.abc import Mapping, Sequence
from typing import Any

from console.store.bulk import INSERT_OF_ONE, update_by_id
from console.store.database import Values

_WORDS = {
    r"\bcontains\(": "0 < instr(",
    r"\b(?:texts|numbers)\(": "json_each(",
    r"\bentries\(([\w.]+)\)": r"json_each(nullif(\1, ''))",
}


@functools.lru_cache(maxsize=1024)
def translated(query: str) -> str:
    for pattern, replacement in _WORDS.items():
        query = re.sub(pattern, replacement, query)
    return query


@functools.lru_cache(maxsize=64)
def for_many_rows(statement: str, count: int) -> str | None:
    if found := INSERT_OF_ONE.fullmatch(statement):
        return f"{found[1]}{','.join([found[2]] * count)}{found[3]}"
    if not (update := update_by_id(statement)):
        return None
    table, columns = update
    changes = ", ".join(f"{name} = column{at}" for at, name in enumerate(columns, start=1))
    rows = ",".join([f"({'?,' * len(columns)}?)"] * count)
    return f"UPDATE {table} SET {changes} FROM (VALUES {rows}) WHERE id = column{len(columns) + 1}"


def bound(values: Values) -> Any:
    if isinstance(values, Mapping):
        return {key: _plain(value) for key, value in values.items()}
    return [_plain(value) for value in values]


def _plain(value: object) -> object:
    return json.dumps(value) if type(value) is list else value


def statements_in(script: str) -> Sequence[str]:
    """executescript() would commit, and a migration must be all or nothing."""
    statements = [""]
    for line in script.splitlines(keepends=True):
        statements[-1] += line
        if sqlite3.complete_statement(statements[-1]):
            statements.append("")
    return statements[:-1]
