"""The names of hosts: those in the list, and those that only a domain names.

A registry with host attributes has only the latter.
"""

from collections.abc import Iterable

from console.store.database import Database

_IS_USED = (
    "EXISTS (SELECT 1 FROM uses CROSS JOIN objects ON id = domain WHERE uses.kind = 'host' "
    "AND uses.name = value AND profile_id = ?1)"
)
_LISTED = "FROM objects WHERE profile_id = ?1 AND kind = 'host' AND +holding <> 'gone'"
_NEXT_USED = "SELECT min(name) FROM uses WHERE kind = 'host' AND name < ?3 AND name"


class KnownHosts:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def starting_with(self, start: str, limit: int) -> list[str]:
        # A million domains may share a host, so the index is asked for each next name in turn.
        rows = self._database.rows(
            f"WITH RECURSIVE used (value) AS (SELECT ({_NEXT_USED} >= ?2) UNION ALL "
            f"SELECT ({_NEXT_USED} > value) FROM used WHERE value IS NOT NULL) "
            f"SELECT * FROM (SELECT value FROM used WHERE {_IS_USED} LIMIT ?4) a "
            "UNION SELECT * FROM "
            f"(SELECT name {_LISTED} AND name >= ?2 AND name < ?3 ORDER BY name LIMIT ?4) b "
            "ORDER BY 1 LIMIT ?4",
            *(self._profile_id, start, f"{start}\U0010ffff", limit),
        )
        return [row[0] for row in rows]

    def among(self, names: Iterable[str]) -> set[str]:
        rows = self._database.rows(
            f"SELECT value FROM texts(?2) WHERE EXISTS (SELECT 1 {_LISTED} AND name = value) "
            f"OR {_IS_USED}",
            *(self._profile_id, list(names)),
        )
        return {row[0] for row in rows}
