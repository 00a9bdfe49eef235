"""The parts of a team's store, as one run has them open."""

from collections.abc import Callable
from pathlib import Path

from console.store.database import Database
from console.store.secrets import Secrets
from console.store.team.membership import Membership
from console.store.team.postgres import Postgres
from console.store.team.presence import TeamRun
from console.store.team.profiles import TeamProfiles
from console.store.team.watching import Watcher


class Team:
    def __init__(
        self, home: Path, membership: Membership, local: Database, secrets: Secrets
    ) -> None:
        self.password_key = key = membership.password_key(home)
        self.database = Postgres(membership.address, lambda: secrets.get_blocking(key))
        self.database.who = local.who
        self.run = TeamRun(self.database)
        self.profiles = TeamProfiles(self.database, local, home)
        self._watcher: Watcher | None = None

    def watch(self, tell: Callable[[bool], None]) -> None:
        self._watcher = Watcher(self.database, self.run, tell)
        self._watcher.start()

    def close(self) -> None:
        if self._watcher:
            self._watcher.stop()
        self.run.end()
        self.database.close()
