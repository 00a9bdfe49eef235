"""What every pane, dialog and action shares: the profile in front, and the ways to report."""

import logging
from collections.abc import Callable, Coroutine
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QWidget

from console.errors import ConsoleError, StoreUnreachable
from console.i18n import tr
from console.logs import log_file
from console.records import dataclass
from console.safety.account import Account
from console.safety.listener import Listener
from console.store.listing import Listing
from console.ui.desk.bridge import Bridge
from console.ui.desk.clipboard import Clipboard
from console.ui.desk.coroutines import Pending, Task, start
from console.ui.desk.glances import Glances
from console.ui.desk.upgrading import Upgrading
from console.ui.widgets.places import Place
from console.ui.widgets.theme import Tone
from console.workflows.workspace import Workspace

T = TypeVar("T")
_GATHER_MS, _GATHER_IN_A_JOB_MS = 40, 500
_CLOCK_MS = 60_000


@dataclass(frozen=True)
class DomainView:
    whole: Listing
    selection: tuple[Listing, ...] = ()  # one for each run of selected rows


class Desk(QObject):
    refreshed = Signal()  # something in the store or in a connection has changed
    switched = Signal()  # to another profile
    store_opened = Signal()  # another, on joining or leaving a team
    subject_changed = Signal()
    extensions_loaded = Signal()
    went = Signal(object)
    said = Signal(str, object)
    failed = Signal(object)
    news = Signal(str, str)  # the profile's name, and the text

    def __init__(self, home: Path) -> None:
        super().__init__()
        self._relay = _Relay(self)
        self.workspace = Workspace(home, self._relay)
        self.bridge = Bridge()
        self.workspace.local.give_way = self.bridge.give_way
        self.glances = Glances(self.bridge)
        self.clipboard = Clipboard(self)
        self.window: QWidget | None = None
        self.actions: dict[str, QAction] = {}
        self.selection_menu = ""  # the keys of the actions on a selection
        # The keys of the actions that were loaded with a profile, by place and by submenu.
        self.extension_menus: dict[str, dict[str, list[str]]] = {}
        self.current: Account | None = None
        self.subject: object = None  # what the visible pane has selected
        self.visited: set[str] = set()  # ids of the profiles opened in this run
        self.read_domain_view: Callable[[], DomainView] = lambda: DomainView(Listing())
        self.manual_place = ""  # the page of the manual for the visible pane
        self.working = 0
        self._pane_load: Pending[None] | None = None
        self.is_between_stores = False
        self.waiting_wish: str | None = None  # the profile to open once the store can be read
        self.gathering = QTimer(self, singleShot=True, interval=_GATHER_MS)
        self.gathering.timeout.connect(self._refresh)
        self._clock = QTimer(self, interval=_CLOCK_MS)  # "in 5 hours" goes stale
        self._clock.timeout.connect(self._refresh)
        self._clock.start()

    @property
    def account(self) -> Account:
        """A flow takes this once, at its start: the user may switch profile while it waits."""
        assert self.current is not None
        return self.current

    @property
    def domain_view(self) -> DomainView:
        return self.read_domain_view()

    def front(self) -> QWidget | None:
        """The parent for a new dialog."""
        return QApplication.activeModalWidget() or self.window

    def switch_to(self, account: Account | None) -> None:
        self.current, self.subject = account, None
        self.remember("profile", account.profile.id if account else "")
        self.switched.emit()
        self.refreshed.emit()

    def select(self, subject: object) -> None:
        self.subject = subject
        self.subject_changed.emit()

    def go(self, place: Place, account: Account | None = None) -> None:
        """Unless the user has left `registry` meanwhile."""
        if account in (None, self.current):
            self.went.emit(place)

    def say(self, text: str, tone: Tone = Tone.PLAIN) -> None:
        self.said.emit(text, tone)

    def start(self, task: Task, owner: QObject | None = None) -> None:
        start(task, owner or self, self.report)

    async def work(self, workflow: Coroutine[Any, Any, T]) -> T:
        """Run a workflow in the background, while the window shows that it is busy."""
        self.working += 1
        self.subject_changed.emit()
        try:
            return await self.bridge.run(workflow)
        finally:
            self.glances.expire()
            self.working -= 1
            self.refresh_soon()

    def begin_load(self) -> Pending[None]:
        self._pane_load = Pending()
        return self._pane_load

    def end_load(self, load: Pending[None]) -> None:
        self.bridge.post(lambda: load.resolve(lambda: None))

    async def pane_painted(self) -> None:
        """If the visible pane is being loaded, until that shows or has failed."""
        if self._pane_load and self.window:
            await self._pane_load
            self.window.repaint()

    async def store(self, write: Callable[[], object]) -> None:
        await self.bridge.call(write)
        self.refresh_soon()

    def remember(self, key: str, value: str | int | bool) -> None:
        self.bridge.call(lambda: self.workspace.preferences.set(key, value))

    def start_reading(self, task: Task, owner: QObject) -> None:
        """For what nobody asked for. While the team's database is away, the banner says so."""
        start(task, owner, lambda e: None if isinstance(e, StoreUnreachable) else self.report(e))

    def report(self, error: BaseException) -> None:
        self.failed.emit(as_console_error(error, self.workspace.home))

    def refresh_soon(self) -> None:
        if not self.gathering.isActive():
            is_busy = any(account.background.jobs for account in self.workspace.accounts())
            self.gathering.start(_GATHER_IN_A_JOB_MS if is_busy else _GATHER_MS)

    def shut_down(self) -> None:
        self.blockSignals(True)
        self.clipboard.clear_secret()
        self.bridge.stop()
        self.workspace.local.close()

    def _refresh(self) -> None:
        self._relay.told = False
        self.glances.expire()
        with self.bridge.right_of_way():
            self.refreshed.emit()


def as_console_error(error: BaseException, home: Path) -> ConsoleError:
    if isinstance(error, ConsoleError):
        return error
    logging.getLogger(__name__).error("An action failed", exc_info=error)
    return ConsoleError(
        tr("EPP Console had an unexpected fault ({name}).", name=type(error).__name__),
        tr(
            "You can go on working; the XML inspector shows what was sent. The details, with no "
            "secrets, are in {log}.",
            log=log_file(home),
        ),
    )


class _Relay(Listener):
    def __init__(self, desk: Desk) -> None:
        self.told = False  # a busy line changes the store far more often than a screen can show
        self._desk = desk

    def changed(self) -> None:
        if not self.told:
            self.told = True
            self._desk.bridge.post(self._desk.refresh_soon)

    def migrating(self, done: float) -> None:
        self._upgrading.show_progress(done)

    @cached_property
    def _upgrading(self) -> Upgrading:
        return Upgrading()

    def news(self, profile_name: str, text: str) -> None:
        self._desk.bridge.post(lambda: self._desk.news.emit(profile_name, text))

    def settled(self, text: str) -> None:
        self._desk.bridge.post(lambda: self._desk.say(text, Tone.WARN))

    def job_ended(self, text: str, is_well: bool) -> None:
        self._desk.bridge.post(lambda: self._desk.say(text, Tone.GOOD if is_well else Tone.WARN))

    def fault(self, error: BaseException) -> None:
        self._desk.bridge.post(lambda: self._desk.report(error))

    def problem(self, error: ConsoleError) -> None:
        self._desk.bridge.post(lambda: self._desk.say(str(error), Tone.WARN))
