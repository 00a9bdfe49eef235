"""Everything that one run of the console has open."""

import asyncio
import contextlib
import sqlite3
from pathlib import Path
from typing import TYPE_CHECKING

from console.epp.intent import Intent
from console.errors import ConsoleError, StoreError
from console.i18n import tr
from console.paths import private_folder
from console.registries.catalogue import read_afresh
from console.safety.account import Account
from console.safety.listener import Listener
from console.store.database import Database
from console.store.embedded import Embedded
from console.store.jobs import JobState
from console.store.preferences import OWN_NAME, Preferences, system_user
from console.store.profiles import Profile, Profiles
from console.store.runs import LocalRun
from console.store.secrets import Secrets
from console.store.team.membership import Membership
from console.user_files import plain_cause

if TYPE_CHECKING:
    from console.sandbox.server import Server
    from console.store.team.team import Team


class Workspace:
    def __init__(self, home: Path, listener: Listener | None = None) -> None:
        self.home = home
        self.listener = listener or Listener()
        try:
            self.local = Embedded(private_folder(home) / "console.sqlite3", self.listener.migrating)
            self.local_run = LocalRun(home / "runs")
        except (OSError, sqlite3.Error) as error:
            raise StoreError(
                tr(
                    "The folder {folder} cannot be used: {why}.",
                    folder=home,
                    why=plain_cause(error),
                ),
                tr("EPP_CONSOLE_HOME can name another."),
            ) from None
        self.warnings: list[ConsoleError] = [*read_afresh(home).faults()]
        if aside := self.local.set_aside:
            damage = StoreError(
                tr(
                    "The store was damaged. It is kept as {file}, and a new one was begun.",
                    file=aside,
                ),
                tr("Restore a backup, or add your profiles again. The registries are unaffected."),
            )
            self.warnings.append(damage)
        self.preferences = Preferences(self.local)
        self.local.who = self.preferences.get(OWN_NAME, "") or system_user()
        self.secrets = Secrets(
            lock_file=home / "keyring.lock", tell=lambda error: self.listener.problem(error)
        )
        self.practice_server: Server | None = None
        self._accounts: dict[str, Account] = {}
        self.team: Team | None = None
        self.open_store()

    def open_store(self) -> None:
        """The team's, if this desk is in one. It waits for no network."""
        self.database: Database = self.local
        self.profiles = Profiles(self.local)
        self._accounts, self.team = {}, None
        if membership := Membership.read(self.home):
            from console.store.team.team import Team

            self.team = Team(self.home, membership, self.local, self.secrets)
            self.database, self.profiles = self.team.database, self.team.profiles

    def account(self, profile: Profile) -> Account:
        if profile.id not in self._accounts:
            team = None if profile.practice else self.team
            database, run = (team.database, team.run) if team else (self.local, self.local_run)
            account = Account(profile, database, self.secrets, run, self.listener)
            self._accounts.setdefault(profile.id, account)
        return self._accounts[profile.id]

    def set_own_name(self, name: str) -> None:
        self.preferences.set(OWN_NAME, name)
        self.database.who = self.local.who = name or system_user()

    def accounts(self) -> list[Account]:
        return list(self._accounts.values())

    def drop_account(self, profile: Profile) -> None:
        self._accounts.pop(profile.id, None)

    def changes_in_flight(self) -> list[Intent]:
        flights = (list(account.recorder.in_flight.values()) for account in self.accounts())
        return [intent for intents in flights for intent in intents if intent.changes]

    async def wait_for_changes(self, seconds: float) -> None:
        """Running jobs are paused, or there would always be more."""
        for account in self.accounts():
            for runner in account.background.jobs.values():
                runner.stop(JobState.PAUSED)
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                for account in self.accounts():
                    await account.recorder.no_change_in_flight.wait()

    async def close_store(self) -> None:
        await asyncio.gather(*(account.disconnect() for account in self.accounts()))
        if self.team:
            self.team.close()

    async def close(self) -> None:
        await self.close_store()
        if self.practice_server:
            await self.practice_server.stop()
            self.practice_server.state.close()
        self.local_run.end()
