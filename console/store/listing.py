"""Which part of a list to read."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Listing:
    text: str = ""
    view: str = "all"
    sort: str = ""
    descending: bool = False
    limit: int = -1  # no limit
    offset: int = 0
    every_profile: bool = False

    @property
    def needle(self) -> str:
        """The text as it stands in a `search` column."""
        return self.text.strip().casefold()

    def order(self, sorts: Mapping[str, str], default: str) -> str:
        """The end of a query. Only our own SQL, chosen by key, goes into it."""
        if self.sort in sorts:
            direction = "DESC" if self.descending else "ASC"
            default = f"{sorts[self.sort]} {direction} NULLS LAST, {default}"
        return f"ORDER BY {default} LIMIT {int(self.limit)}"


def searchable(*texts: str | None) -> str:
    # Folded here because SQLite folds ASCII only.
    return "\n".join(dict.fromkeys(filter(None, texts))).casefold()
