"""The catalogue as live QActions, which menus and buttons share."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from console.epp.namespaces import Kind
from console.epp.national.adapting import operation_name
from console.extension_loader import declared
from console.i18n import tr
from console.registries.model import Absence
from console.safety.features import Features
from console.store.objects import StoredObject
from console.ui.desk.conditions import has_profile
from console.ui.desk.desk import Desk
from console.ui.desk.glances import NotYet
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec
from console.ui.registry import actions as registry
from console.ui.shell.catalogue import FOR_READERS, ON_SELECTION, SPECS
from console.ui.widgets.basics import tip

_tasks = LazyModule("console.ui.registry.tasks")


class Actions(QObject):
    def __init__(self, desk: Desk, window: QWidget) -> None:
        super().__init__(window)
        self._desk = desk
        self._running: set[tuple[str, object]] = set()
        self._window = window
        self._specs: dict[str, Spec] = {}
        self._shown: dict[str, tuple[bool, bool, str]] = {}
        self._features: Features | None = None  # whose actions were last added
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
        if desk.current is None or (features := desk.current.features) is self._features:
            return
        self._features, known = features, len(self._specs)
        found = list(registry.own_specs(features.registry))
        for specs in declared("actions", "SPECS", features.services):
            found += [(registry.ON_SELECTION, key, spec) for key, spec in specs.items()]
        for place, key, spec in found:
            if key not in self._specs:
                self._add({key: spec})
                desk.extension_menus.setdefault(place, {}).setdefault(spec.submenu, []).append(key)
        if len(self._specs) > known:
            desk.extensions_loaded.emit()

    def _absence(self, spec: Spec) -> Absence | None:
        desk, kind = self._desk, Kind.DOMAIN
        if not spec.operation or desk.current is None:
            return None
        if isinstance(desk.subject, StoredObject) and spec.offered is not has_profile:
            kind = desk.subject.kind
        return desk.current.features.registry.absence(operation_name(kind, spec.operation))

    def update(self) -> None:
        self._add_live_extensions()
        for key, spec in self._specs.items():
            try:
                with self._desk.glances.by(self, self._desk.subject_changed.emit):
                    offered = bool(spec.offered(self._desk))
                    obstacle = (self._obstacle(key) if offered else None) or ""
            except NotYet:
                offered, obstacle = False, ""
            # Off while it runs, so that an impatient second click cannot send it twice.
            enabled = offered and not obstacle and self._token(key) not in self._running
            if self._shown.get(key) != (offered, enabled, obstacle):
                self._shown[key], action = (offered, enabled, obstacle), self._desk.actions[key]
                action.setVisible(offered)
                action.setEnabled(enabled)
                action.setStatusTip(obstacle)
                action.setToolTip(tip(obstacle))

    def _obstacle(self, key: str) -> str | None:
        desk = self._desk
        database = desk.current.store.database if desk.current else desk.workspace.database
        if database.is_read_only and key not in FOR_READERS:
            return tr("Your role in the team's database may only read.")
        return self._specs[key].obstacle(desk)

    def _token(self, key: str) -> tuple[str, object]:
        return key, self._desk.current

    def _start(self, key: str, checked: bool = False) -> None:
        self._desk.start(self._run(key))

    async def _run(self, key: str) -> None:
        token = self._token(key)
        self._running.add(token)
        try:
            spec, title = self._specs[key], self._desk.actions[key].iconText()
            absence = self._absence(spec)
            if (
                task := _tasks.do_instead(self._desk, title, absence)
                if absence
                else spec.run(self._desk)
            ):
                self.update()
                await task
        finally:
            self._running.discard(token)
            self._desk.refresh_soon()
