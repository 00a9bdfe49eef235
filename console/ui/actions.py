"""The catalogue as live QActions, which menus and buttons share."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from console.ui.catalogue.table import SPECS
from console.ui.desk import Desk
from console.ui.extensions.table import SUBMENUS
from console.ui.widgets.basics import tip


class Actions(QObject):
    def __init__(self, desk: Desk, window: QWidget) -> None:
        super().__init__(window)
        self._desk = desk
        self._running: set[tuple[str, object]] = set()
        for key, spec in SPECS.items():
            action = desk.actions[key] = QAction(spec.text, window)
            action.setIconText(spec.short or spec.text.replace("&", "").rstrip("…"))
            action.setShortcut(spec.shortcut)
            action.triggered.connect(partial(self._start, key))
            window.addAction(action)
        desk.refreshed.connect(self.update)
        desk.subject_changed.connect(self.update)
        self.update()

    def update(self) -> None:
        for key, spec in SPECS.items():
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
            if task := SPECS[key].run(self._desk):
                self.update()
                await task
        finally:
            self._running.discard(token)
            self._desk.refresh_soon()


def fill_menu(menu: QMenu, desk: Desk, keys: str) -> QMenu:
    menu.setToolTipsVisible(True)
    for key in keys.split():
        if key == "-":
            menu.addSeparator()
        elif key in SUBMENUS:
            title, inner = SUBMENUS[key]
            submenu = fill_menu(QMenu(title, menu), desk, inner)
            menu.addMenu(submenu)
            menu.aboutToShow.connect(partial(show_if_filled, submenu))
        else:
            menu.addAction(desk.actions[key])
    return menu


def is_filled(menu: QMenu) -> bool:
    """Whether it offers anything. A submenu never stands alone."""
    items = (action for action in menu.actions() if not action.isSeparator())
    return any(action.isVisible() and not action.menu() for action in items)


def show_if_filled(menu: QMenu) -> None:
    menu.menuAction().setVisible(is_filled(menu))
