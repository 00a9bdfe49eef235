"""One profile at work: its part of the store, and its session when it has one."""

import asyncio
import operator
from collections.abc import Coroutine
from contextlib import AbstractAsyncContextManager
from dataclasses import replace
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any, TypeVar

from console.epp.command import Command
from console.epp.extensions.maintenance import Outage
from console.epp.namespaces import Kind
from console.epp.request import Request, build_request
from console.epp.results import Refused
from console.errors import ConsoleError, InputError, LinkError
from console.i18n import tr
from console.session.errors import NotConnected
from console.session.exchange import Answer
from console.session.session import Session, State
from console.store.database import Database
from console.store.greetings import Greetings
from console.store.inbox import Inbox
from console.store.jobs import Jobs
from console.store.journal import Entry, Journal, Outcome
from console.store.object_lists import ObjectLists
from console.store.objects import Objects
from console.store.preferences import Preferences
from console.store.profiles import Profile
from console.store.relocks import Relocks
from console.store.runs import Run
from console.store.secrets import Secrets
from console.store.transfers import Transfers
from console.workflows.events import Listener
from console.workflows.features import Features
from console.workflows.recorder import JournalRecorder
from console.workflows.wording import describe_intent

if TYPE_CHECKING:
    from console.workflows.jobs.running import Runner

T = TypeVar("T")


class Registry:
    def __init__(
        self, profile: Profile, database: Database, secrets: Secrets, run: Run, listener: Listener
    ) -> None:
        self.profile = profile
        self.secrets = secrets
        self.run = run
        self.listener = listener
        self.objects = Objects(database, profile.id)
        self.database = database
        self.lists = ObjectLists(database, profile.id)
        self.jobs = Jobs(database, profile.id)
        self.runners: dict[int, Runner] = {}  # the jobs that run here, by id
        self.transfers = Transfers(database, profile.id)
        self.inbox = Inbox(database, profile.id)
        self.journal = Journal(database, profile.id)
        self.relocks = Relocks(database, profile.id)
        self.preferences = Preferences(database)
        self.recorder = JournalRecorder(
            self.journal, Greetings(database, profile.id), run, listener
        )
        self.session: Session | None = None
        self.messages_waiting = 0
        self.outages: tuple[Outage, ...] = ()
        self.codes_safe: set[int] = set()  # messages whose code is in the keyring, or was shown
        self.unreadable: set[tuple[Kind, str]] = set()  # failed once, so not asked for unbidden

        self.settling_turn = asyncio.Lock()
        self.relocking_turn = asyncio.Lock()
        self._features: tuple[tuple[object, object], Features] | None = None
        self._background: set[asyncio.Task[None]] = set()

    @property
    def state(self) -> State:
        return self.session.state if self.session else State.OFFLINE

    @property
    def features(self) -> Features:
        basis = (self.profile, self.recorder.latest_greeting)
        if self._features is None or not all(map(operator.is_, basis, self._features[0])):
            self._features = basis, Features.of(*basis)
        return self._features[1]

    def build(self, command: Command[object]) -> Request:
        """The command as this registry wants it."""
        features, settings = self.features, vars(self.profile)
        added = [item.add_to(command, settings) for item in features.extensions if item.add_to]
        if any(added):
            command = replace(command, extensions=(*command.extensions, *filter(None, added)))
        return build_request(command, features.dialect)

    def now(self) -> datetime:
        """By the registry's clock, which is the one that deadlines go by."""
        return datetime.now(UTC) + self.recorder.clock_skew

    def unknown_outcomes(self) -> list[Entry]:
        return [entry for entry in self.journal.open_entries() if entry.outcome is Outcome.UNKNOWN]

    def count_messages_behind(self) -> int:
        """A queue shows only its first message; these wait behind it."""
        return max(self.messages_waiting - self.inbox.count("queued"), 0)

    def count_unseen_messages(self) -> int:
        return self.inbox.count("unread") + self.count_messages_behind()

    def queue_turn(self) -> AbstractAsyncContextManager[None]:
        profile = self.profile
        return self.run.turn(f"queue {profile.host} {profile.port} {profile.client_id}".lower())

    def check_writable(self) -> None:
        if self.profile.read_only:
            raise InputError(
                tr("The profile “{name}” is read-only.", name=self.profile.name),
                tr("Nothing was sent."),
            )

    async def exchange(self, request: Request) -> Answer:
        """The one way to the wire. Changes come through `sending`, which also settles them."""
        if request.intent.changes:
            self.check_writable()
        if self.session is None:
            raise NotConnected
        return await self.session.exchange(request)

    async def query(self, command: Command[object]) -> Answer:
        request = self.build(command)
        answer = await self.exchange(request)
        if not answer.response.succeeded:
            raise Refused(
                describe_intent(request.intent), request, answer.response, answer.entry_id
            )
        return answer

    async def ask(self, command: Command[T]) -> T:
        return command.read((await self.query(command)).response)

    def spawn(self, work: Coroutine[Any, Any, None]) -> None:
        """Work that nobody waits for. It ends with the session."""
        task = asyncio.create_task(work)
        self._background.add(task)
        task.add_done_callback(self._finished)

    async def disconnect(self) -> None:
        tasks = list(self._background)
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        session, self.session = self.session, None
        if session:
            await session.close()

    def _finished(self, task: asyncio.Task[None]) -> None:
        self._background.discard(task)
        error = None if task.cancelled() else task.exception()
        if error is None or isinstance(error, LinkError):
            return  # the state of the connection tells of a broken link
        if isinstance(error, ConsoleError):
            self.listener.problem(error)
        else:
            self.listener.fault(error)
