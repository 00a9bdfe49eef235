"""Who of a team works on a message or a transfer."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from console.errors import InputError
from console.i18n import tr
from console.store.database import Database

MINE = "taken_by = :who AND NOT is_done"


class Assignment(NamedTuple):
    who: str = ""
    is_done: bool = False

    @classmethod
    def from_row(cls, row: Any) -> "Assignment":
        return cls(row["taken_by"], bool(row["is_done"]))


NOBODYS = Assignment()


def assign(
    database: Database, table: str, key: Mapping[str, object], seen: Assignment, new: Assignment
) -> None:
    """Of two who take it at once, the second is told."""
    where = " AND ".join(f"{column} = ?" for column in key)
    if not database.returning(
        f"UPDATE {table} SET taken_by = ?, is_done = ? WHERE {where} AND taken_by IN (?, ?, '') "
        "RETURNING 1",
        *(*new, *key.values(), seen.who, database.who),
    ):
        taker = database.row(f"SELECT max(taken_by) FROM {table} WHERE {where}", *key.values())[0]
        raise InputError(tr("{who} has just taken it.", who=taker))
