"""Which part of a list to read."""

import unicodedata
from collections.abc import Mapping
from functools import cache

from console.records import dataclass
from console.store.database import at_most

# Letters that Unicode does not take apart into a plain one and an accent.
_PLAIN = dict(zip("øłđðħŧıŋ’‘ʼ‐–", "olddhtin'''--", strict=True)) | {
    "æ": "ae",
    "œ": "oe",
    "þ": "th",
}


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
        return folded(self.text)

    def order(self, sorts: Mapping[str, str], default: str) -> str:
        """The end of a query. Only our own SQL, chosen by key, goes into it."""
        if self.sort in sorts:
            direction = "DESC" if self.descending else "ASC"
            default = f"{sorts[self.sort]} {direction} NULLS LAST, {default}"
        return f"ORDER BY {default} LIMIT {at_most(self.limit)}"


def searchable(*texts: str | None) -> str:
    return "\n".join(dict.fromkeys(filter(None, map(folded, filter(None, texts)))))


def folded(text: str) -> str:
    """On one line, with neither case nor accents. SQLite itself folds ASCII only."""
    return " ".join((text.lower() if text.isascii() else "".join(map(_plain, text))).split())


@cache
def _plain(letter: str) -> str:
    parts = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", letter).casefold())
    return "".join(
        _PLAIN.get(part, part)
        for part in parts
        if not unicodedata.combining(part) and unicodedata.category(part) not in ("Cf", "Cs")
    )
