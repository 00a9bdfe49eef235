"""The statements that `write_many` makes into a few, however many the rows."""

import re

INSERT_OF_ONE = re.compile(
    r"(INSERT .* VALUES )(\([^()]*\))((?: ON CONFLICT DO NOTHING)?)", re.DOTALL
)
_UPDATE_BY_ID = re.compile(r"UPDATE (\w+) SET ((?:\w+ = \?, )*\w+ = \?) WHERE id = \?")


def update_by_id(statement: str) -> tuple[str, list[str]] | None:
    """Its table and the columns that it sets, if it is a plain one."""
    if found := _UPDATE_BY_ID.fullmatch(statement):
        return found[1], found[2].removesuffix(" = ?").split(" = ?, ")
    return None
