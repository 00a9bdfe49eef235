"""The bar that says which registry this is, and how the connection stands."""

from contextlib import suppress
from functools import partial

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFrame, QMenu, QPushButton

from console.i18n import tr
from console.session.state import State
from console.store.profiles import Profile
from console.ui.desk.desk import Desk
from console.ui.desk.glances import NotYet
from console.ui.desk.menus import fill_menu
from console.ui.profiles.opening import open_profile
from console.ui.widgets.badges import Badge
from console.ui.widgets.basics import (
    ActionButton,
    badge_label,
    button,
    label,
    literal,
    restyle,
    row,
    tip,
)
from console.ui.widgets.icons import icon
from console.ui.widgets.theme import Tone

_STATES = {
    State.OFFLINE: (tr("Offline"), ""),
    State.CONNECTING: (tr("Connecting…"), "warn"),
    State.CONNECTED: (tr("Connected"), "good"),
    State.RECONNECTING: (tr("Reconnecting…"), "warn"),
}


class Header(QFrame):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.setObjectName("header")
        self._desk = desk
        self._switcher = QPushButton()
        self._switcher.setProperty("role", "menu")
        self._switcher.setAccessibleName(tr("Profile"))
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._list_profiles)
        self._switcher.setMenu(self._menu)
        self._environment = badge_label(Badge("", Tone.GOOD))
        self._environment.setObjectName("environment")
        self._read_only = badge_label(Badge(tr("Read-only"), Tone.PLAIN))
        self._read_only.setObjectName("readOnly")
        self._state = label()
        keys = desk.actions["find"].shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        find = button(
            tr(" Find or check a name…   {keys}", keys=keys), desk.actions["find"].trigger
        )
        find.setObjectName("find")
        find.setAccessibleName(tr("Find or check a name"))
        find.setIcon(icon("search"))
        find.setMinimumWidth(300)
        self.setLayout(
            row(
                *(self._switcher, self._environment, self._read_only, self._state),
                *(ActionButton(desk.actions["connect"]), None, find),
                ActionButton(desk.actions["new-domain"], "primary"),
                spacing=10,
                margins=(12, 8, 16, 8),
            )
        )
        desk.refreshed.connect(self._update)

    def _update(self) -> None:
        if (account := self._desk.current) is None:
            return
        profile = account.profile
        self._switcher.setText(literal(profile.name[:32]))
        self._switcher.setShortcut("Ctrl+P")  # after setText, which clears it
        self._environment.setText(tr("PRODUCTION") if profile.is_production else tr("TEST"))
        self._read_only.setVisible(profile.read_only)
        restyle(self, "environment", profile.environment)
        text, ink = _STATES[account.state]
        self._state.setText(f"●  {text}")
        self._state.setToolTip(tip(str(account.line.failure or "")))
        restyle(self._state, "ink", ink)
        if self._desk.workspace.team:
            self._profiles()  # so that they are at hand when the menu opens

    def _list_profiles(self) -> None:
        self._menu.clear()
        accounts = {account.profile.id: account for account in self._desk.workspace.accounts()}
        for profile in self._profiles():
            account = accounts.get(profile.id)
            state = account.state if account else State.OFFLINE
            where = tr("production") if profile.is_production else tr("test")
            item = self._menu.addAction(
                f"{literal(profile.name)}\t{where} · {_STATES[state][0].lower()}"
            )
            item.setCheckable(True)
            item.setChecked(account is self._desk.current)
            item.triggered.connect(partial(self._open, profile))
        fill_menu(self._menu, self._desk, "- new-profile edit-profile")

    def _profiles(self) -> list[Profile]:
        with suppress(NotYet), self._desk.glances.by(self, self._list_profiles):
            return self._desk.workspace.profiles.all()
        return []

    def _open(self, profile: Profile, checked: bool = False) -> None:
        self._desk.start(open_profile(self._desk, profile))
