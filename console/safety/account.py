"""An account at a registry, at work: its profile, its part of the store, and its line."""

import asyncio
import operator
from contextlib import AbstractAsyncContextManager
from dataclasses import replace
from datetime import UTC, datetime
from typing import TypeVar

from console.epp.command import Command
from console.epp.namespaces import Kind
from console.epp.request import Request, build_request
from console.epp.results import Refused
from console.errors import InputError
from console.i18n import tr
from console.registries.catalogue import catalogue
from console.safety.background import Background
from console.safety.features import Features
from console.safety.line import Line
from console.safety.listener import Listener
from console.safety.recorder import JournalRecorder
from console.session.exchange import Answer
from console.session.state import State
from console.store.account import AccountStore
from console.store.database import Database
from console.store.inbox import Inbox
from console.store.journal import Entry, Outcome
from console.store.profiles import Profile
from console.store.runs import Run
from console.store.secrets import Secrets
from console.wording.commands import describe_intent

T = TypeVar("T")


class QueueState:
    """What this run knows of the registry's queue, beyond the messages that it has kept."""

    def __init__(self, inbox: Inbox) -> None:
        self.waiting = 0
        self.codes_safe: set[int] = set()  # messages whose code is in the keyring, or was shown
        self._inbox = inbox

    def count_behind(self) -> int:
        """A queue shows only its first message; these wait behind it."""
        told = self._inbox.waiting_in_a_team()
        return max((self.waiting if told is None else told) - self._inbox.count("queued"), 0)

    def count_unseen(self) -> int:
        return self._inbox.count("unread") + self.count_behind()


class Account:
    def __init__(
        self, profile: Profile, database: Database, secrets: Secrets, run: Run, listener: Listener
    ) -> None:
        self.profile = profile
        self.secrets = secrets
        self.run = run
        self.listener = listener
        self.store = AccountStore(database, profile.id)
        self.recorder = JournalRecorder(self.store.journal, self.store.greetings, run, listener)
        self.line = Line(self.recorder, listener)
        self.background = Background(listener)
        self.queue = QueueState(self.store.inbox)
        self.notices: dict[str, list[str]] = {}  # from extensions, by heading
        self.unreadable: set[tuple[Kind, str]] = set()  # failed once, so not asked for unbidden
        self.settling_turn = asyncio.Lock()
        self.relocking_turn = asyncio.Lock()
        self._features: tuple[tuple[object, ...], Features] | None = None

    @property
    def state(self) -> State:
        return self.line.state

    @property
    def features(self) -> Features:
        basis = (self.profile, self.recorder.latest_greeting, catalogue())
        if self._features is None or not all(map(operator.is_, basis, self._features[0])):
            self._features = basis, Features.of(*basis[:2])
        return self._features[1]

    def build(self, command: Command[object]) -> Request:
        """The command as this registry wants it."""
        features, settings = self.features, self.profile.extension_settings
        added = [item.add_to(command, settings) for item in features.extensions if item.add_to]
        if any(added):
            command = replace(command, extensions=(*command.extensions, *filter(None, added)))
        return build_request(command, features.dialect, features.registry)

    def now(self) -> datetime:
        """By the registry's clock, which is the one that deadlines go by."""
        return datetime.now(UTC) + self.recorder.clock_skew

    def unknown_outcomes(self) -> list[Entry]:
        return [
            entry for entry in self.store.journal.open_entries() if entry.outcome is Outcome.UNKNOWN
        ]

    def queue_turn(self) -> AbstractAsyncContextManager[None]:
        return self.run.turn(f"queue {self.profile.account_key}")

    def check_writable(self) -> None:
        if self.profile.read_only:
            raise InputError(
                tr("The profile “{name}” is read-only.", name=self.profile.name),
                tr("Nothing was sent."),
            )

    async def query(self, command: Command[object]) -> Answer:
        return await self.query_by(self.build(command))

    async def query_by(self, request: Request) -> Answer:
        answer = await self.line.ask(request)
        if not answer.response.succeeded:
            raise Refused(
                describe_intent(request.intent), request, answer.response, max(answer.entry_id, 0)
            )
        return answer

    async def ask(self, command: Command[T]) -> T:
        return command.read((await self.query(command)).response)

    async def disconnect(self) -> None:
        await self.background.cancel()
        await self.line.close()
