"""Menus, from the keys of their actions."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from console.ui.desk.desk import Desk


def fill_menu(menu: QMenu, desk: Desk, keys: str) -> QMenu:
    menu.setToolTipsVisible(True)
    for key in keys.split():
        if key == "-":
            menu.addSeparator()
        elif key in ("extensions", "own-commands"):
            _ExtensionItems(menu, desk, key)
        else:
            menu.addAction(desk.actions[key])
    return menu


class _ExtensionItems(QObject):
    """A place in a menu for the actions of extensions, which are loaded with a profile."""

    def __init__(self, menu: QMenu, desk: Desk, place: str) -> None:
        super().__init__(menu)
        self._menu, self._desk, self._place = menu, desk, place
        self._items: list[QAction] = []
        self._end = menu.addSeparator()
        desk.extensions_loaded.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        for item in self._items:
            self._menu.removeAction(item)
        self._items = []
        for title, keys in sorted(self._desk.extension_menus.get(self._place, {}).items()):
            if not title:
                self._items += (self._desk.actions[key] for key in keys)
                continue
            submenu = fill_menu(QMenu(title, self._menu), self._desk, " ".join(keys))
            self._menu.aboutToShow.connect(partial(show_if_filled, submenu))
            self._items.append(submenu.menuAction())
        self._menu.insertActions(self._end, self._items)


def is_filled(menu: QMenu) -> bool:
    """Whether it offers anything. A submenu never stands alone."""
    items = (action for action in menu.actions() if not action.isSeparator())
    return any(action.isVisible() and not action.menu() for action in items)


def show_if_filled(menu: QMenu) -> None:
    menu.menuAction().setVisible(is_filled(menu))
