"""What every pane does: load from the store while it is visible, off the GUI thread."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.panes.links import follow
from console.ui.panes.rest import Rest
from console.ui.widgets.places import Place

_LAYOUTS_DEEP = 4


class Pane(QWidget):
    def __init__(self, desk: Desk, key: str, title: str) -> None:
        super().__init__()
        self.desk = desk
        self.key = key
        self.title = title
        self._loading = self._stale = False
        self._edition = 0  # of what the user asked to see
        self.rest = Rest(self, self.reload)
        desk.refreshed.connect(self._reload_when_rested)
        desk.switched.connect(self.forget)

    def reader(self, account: Account) -> Callable[[], Any]:
        """Returns the function that loads; that one runs on another thread."""
        return lambda: None

    def is_costly(self, account: Account) -> bool:
        """Whether a load makes a team's database go through a large portfolio."""
        return False

    def present(self, loaded: Any) -> None:
        pass

    def go(self, place: Place) -> None:
        pass

    def forget(self) -> None:
        """Another profile has come to the front."""
        self._edition += 1

    def focus_filter(self) -> None:
        pass

    def layout_state(self) -> dict[str, str]:
        return {}

    def follow(self, place: Place) -> None:
        self.desk.start(follow(self.desk, place))

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.desk.select(None)
        self.reload()

    def ask_anew(self) -> None:
        """The user wants something else, so a load under way is of no use."""
        self._edition += 1
        self.reload()

    def reload(self) -> None:
        self._stale = True
        if not self._loading and self.isVisible():
            self.desk.start_reading(self._load(), self)

    @contextmanager
    def drawing(self) -> Iterator[None]:
        """Background work pauses until what was changed in here is laid out."""
        with self.desk.bridge.right_of_way():
            yield
            for _ in range(_LAYOUTS_DEEP):  # a new size is passed up one layout at a time
                QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)

    def _reload_when_rested(self) -> None:
        if self.rest.is_over():
            self.reload()

    async def _load(self) -> None:
        self._loading, load = True, self.desk.begin_load()
        try:
            while self._stale and (account := self.desk.current):
                self._stale, edition = False, self._edition
                with self.rest.after(is_costly=self.is_costly(account)):
                    loaded = await self.desk.bridge.call(self.reader(account))
                if edition == self._edition and self.isVisible():
                    with self.drawing():
                        self.present(loaded)
                    self.desk.end_load(load)
        finally:
            self._loading = False
            self.desk.end_load(load)
