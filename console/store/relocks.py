"""Update locks that the console lifted for a change and has yet to put back."""

from console.epp.namespaces import Kind
from console.records import dataclass
from console.store.database import Database, replacing_on


@dataclass(frozen=True)
class Relock:
    kind: Kind
    name: str
    reason: str | None
    run: str


class Relocks:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def owe(self, relock: Relock) -> None:
        self._database.write(
            "INSERT INTO relocks VALUES (?, ?, ?, ?, ?) "
            + replacing_on("profile_id, kind, name", "reason run"),
            *(self._profile_id, relock.kind, relock.name, relock.reason, relock.run),
            durable=True,
        )

    def clear(self, kind: Kind, name: str) -> None:
        self._database.write(
            "DELETE FROM relocks WHERE profile_id = ? AND kind = ? AND name = ?",
            *(self._profile_id, kind, name),
        )

    def owed(self) -> list[Relock]:
        rows = self._database.rows("SELECT * FROM relocks WHERE profile_id = ?", self._profile_id)
        return [Relock(Kind(row["kind"]), row["name"], row["reason"], row["run"]) for row in rows]
