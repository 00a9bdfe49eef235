"""Reading whole rows of one store a page at a time, and writing them to another."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from console.store.database import Database

_PAGE = 2000
_BELOW_ANY_KEY = -(2**63)
# SQLite keeps these as numbers. In history, `changes` is a text.
_FLAGS = {
    "journal": ("changes", "inferred"),
    "history": ("ours", "awaits_reading"),
    "messages": ("has_code", "applied", "seen", "archived", "acknowledged", "ack_sent", "is_done"),
    "transfers": ("pending", "incoming", "is_done"),
    "renewal_prices": ("is_ending",),
}


def pages(
    source: Database, table: str, key: str, condition: str, value: object
) -> Iterator[list[Any]]:
    # The + keeps SQLite from an index in which the key is not in order.
    wanted = condition.replace("profile_id =", "+profile_id =")
    query = f"SELECT * FROM {table} WHERE {wanted} AND {key} > ? ORDER BY {key} LIMIT {_PAGE}"
    last = _BELOW_ANY_KEY
    while page := source.rows(query, value, last):
        yield page
        last = page[-1][key]


def insert(target: Database, table: str, records: Sequence[Mapping[str, Any]]) -> None:
    """Where the row is there already, a team's stays and a desk's is overwritten."""
    if not records:
        return
    columns, flags = list(records[0]), _FLAGS.get(table, ())
    changes = ", ".join(f"{column} = excluded.{column}" for column in columns)
    target.write_many(
        f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({', '.join('?' * len(columns))}) "
        f"ON CONFLICT DO {'NOTHING' if target.is_shared else f'UPDATE SET {changes}'}",
        [[bool(row[key]) if key in flags else row[key] for key in columns] for row in records],
    )
