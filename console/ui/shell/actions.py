"""The catalogue as live QActions, which menus and buttons share."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from console.extension_loader import declared
from console.ui.desk.desk import Desk
from console.ui.desk.spec import Spec
from console.ui.shell.catalogue import ON_SELECTION, SPECS
from console.ui.widgets.basics import tip


class Actions(QObject):
    def __init__(self, desk: Desk, window: QWidget) -> None:
        super().__init__(window)
        self._desk = desk
        self._running: set[tuple[str, object]] = set()
        self._window = window
        self._specs: dict[str, Spec] = {}
        self._services: set[str] = set()  # of every registry that has been in front
        self._add(SPECS)
        desk.selection_menu = ON_SELECTION
        desk.refreshed.connect(self.update)
        desk.subject_changed.connect(self.update)
        self.update()

    def _add(self, specs: Mapping[str, Spec]) -> None:
        for key, spec in specs.items():
            if key not in self._specs:
                self._specs[key] = spec
                action = self._desk.actions[key] = QAction(spec.text, self._window)
                action.setIconText(spec.short or spec.text.replace("&", "").rstrip("…"))
                action.setShortcut(spec.shortcut)
                action.triggered.connect(partial(self._start, key))
                self._window.addAction(action)

    def _add_live_extensions(self) -> None:
        desk = self._desk
        if desk.current is None or desk.current.features.services <= self._services:
            return
        self._services |= desk.current.features.services
        desk.extension_menus = {}
        for specs in declared("actions", "SPECS", self._services):
            self._add(specs)
            for key, spec in specs.items():
                desk.extension_menus.setdefault(spec.submenu, []).append(key)
        desk.extensions_loaded.emit()

    def update(self) -> None:
        self._add_live_extensions()
        for key, spec in self._specs.items():
            action = self._desk.actions[key]
            offered = bool(spec.offered(self._desk))
            obstacle = (spec.obstacle(self._desk) if offered else None) or ""
            action.setVisible(offered)
            # Off while it runs, so that an impatient second click cannot send it twice.
            action.setEnabled(offered and not obstacle and self._token(key) not in self._running)
            action.setStatusTip(obstacle)
            action.setToolTip(tip(obstacle))

    def _token(self, key: str) -> tuple[str, object]:
        return key, self._desk.current

    def _start(self, key: str, checked: bool = False) -> None:
        self._desk.start(self._run(key))

    async def _run(self, key: str) -> None:
        token = self._token(key)
        self._running.add(token)
        try:
            if task := self._specs[key].run(self._desk):
                self.update()
                await task
        finally:
            self._running.discard(token)
            self._desk.refresh_soon()
