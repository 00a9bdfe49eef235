"""History."""

from console.store.database import Database


class History:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id
