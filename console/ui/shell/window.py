"""The main window: it puts the parts together and switches between the panes."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QSize
from PySide6.QtGui import QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QDialog, QMainWindow, QMenu, QStackedWidget, QWidget

from console.i18n import tr
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.ui.desk.menus import fill_menu, show_if_filled
from console.ui.panes.pane import Pane
from console.ui.profiles.opening import begin
from console.ui.shell.actions import Actions
from console.ui.shell.catalogue import MENUS
from console.ui.shell.header import Header
from console.ui.shell.notifications import Notifier
from console.ui.shell.pane_table import PANES
from console.ui.shell.sidebar import Sidebar
from console.ui.shell.status_bar import StatusBar
from console.ui.shell.welcome import Welcome
from console.ui.team.banner import TeamBanner
from console.ui.widgets import theme
from console.ui.widgets.basics import column, holding, row
from console.ui.widgets.places import Place

if TYPE_CHECKING:
    from console.ui.forms import frames
    from console.ui.portfolio import tasks
    from console.ui.shell import leaving
else:
    frames = LazyModule("console.ui.forms.frames")
    tasks = LazyModule("console.ui.portfolio.tasks")
    leaving = LazyModule("console.ui.shell.leaving")


_FIRST_SIZE, _FRAME_ALLOWANCE = QSize(1280, 720), QSize(8, 40)
_THEMES = {"system": tr("As the &system"), "light": tr("&Light"), "dark": tr("&Dark")}


class Window(QMainWindow):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        desk.window = self
        self._leaving = self._left = self._must_leave = False
        self._theme = desk.workspace.preferences.get("theme", "system")
        Actions(desk, self)

        self.notifier = Notifier(self)
        self._panes: dict[str, Pane] = {}  # those that have been shown
        self._lay_out()
        self._add_menus()
        # Only now: under a style sheet, a widget is styled anew whenever a forebear gets a parent.
        self._apply_theme()
        desk.switched.connect(self._show_profile)
        desk.refreshed.connect(self._update_menus)
        desk.went.connect(self._go)
        desk.store_opened.connect(self._start_afresh)
        desk.failed.connect(partial(frames.show_error, desk))
        desk.news.connect(self.notifier.notify)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        self.setAcceptDrops(True)
        self._restore_size()
        self._go(Place(desk.workspace.preferences.get("pane", "overview")))
        self._show_profile()

    @property
    def pane(self) -> Pane:
        return self._panes[PANES[self._sidebar.currentRow()].key]

    def event(self, event: QEvent) -> bool:
        if event.type() is not QEvent.Type.UpdateRequest:
            return super().event(event)
        with self.desk.bridge.right_of_way():
            return super().event(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        dropped = event.mimeData()
        event.setAccepted(
            self.desk.current is not None and (dropped.hasUrls() or dropped.hasText())
        )

    def dropEvent(self, event: QDropEvent) -> None:
        files = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        self.desk.start(self._import(files or [event.mimeData().text()]))

    async def _import(self, sources: Sequence[Path | str]) -> None:
        for source in sources:
            await tasks.import_from(self.desk, source)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._left)
        if not self._leaving:
            self._leaving = True
            self.desk.start(self._leave())

    def close_with_dialogs(self) -> None:
        """At the system's bidding, when nobody is there to be asked about jobs."""
        self._must_leave = True
        for dialog in reversed(self.findChildren(QDialog)):
            dialog.done(QDialog.DialogCode.Rejected)
        self.close()

    async def _leave(self) -> None:
        is_meant = self._must_leave or await leaving.may_leave_jobs(self.desk)
        if not (is_meant and await leaving.may_quit(self.desk)):
            self._leaving = False
            return
        layout = {
            "geometry": bytes(self.saveGeometry().toBase64().data()).decode(),
            "pane": self.pane.key,
        }
        for pane in self._panes.values():
            layout |= pane.layout_state()
        self.setEnabled(False)
        try:
            await self.desk.bridge.call(lambda: self.desk.workspace.preferences.set_all(layout))
        finally:
            await self.desk.bridge.run(self.desk.workspace.close())
            self.desk.shut_down()
            self._left = True
            self.close()

    def _restore_size(self) -> None:
        geometry = self.desk.workspace.preferences.get("geometry", "")
        if not self.restoreGeometry(QByteArray.fromBase64(geometry.encode())):
            self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() - _FRAME_ALLOWANCE))

    def _lay_out(self) -> None:
        self._stack = QStackedWidget()
        self._stack.setObjectName("panes")
        self._sidebar = Sidebar(self.desk)
        self._sidebar.currentRowChanged.connect(self._show_pane)
        self._pages = QStackedWidget()
        self._pages.addWidget(Welcome(self.desk))
        workplace = column(Header(self.desk), row(self._sidebar, self._stack, spacing=0), spacing=0)
        self._pages.addWidget(holding(workplace))
        self._pages.addWidget(QWidget())  # a team's store that cannot be read is not an empty one
        self.setCentralWidget(holding(column(TeamBanner(self.desk), self._pages, spacing=0)))
        self.setStatusBar(StatusBar(self.desk))

    def _show_pane(self, position: int) -> None:
        entry = PANES[position]
        self.desk.manual_place = entry.manual
        if entry.key not in self._panes:
            self._panes[entry.key] = entry.make(self.desk)
            self._stack.addWidget(self._panes[entry.key])
        self._stack.setCurrentWidget(self._panes[entry.key])

    def _add_menus(self) -> None:
        self._menus = [
            fill_menu(QMenu(title, self), self.desk, keys) for title, keys in MENUS.items()
        ]
        self._menus[0].addSeparator()
        self._menus[0].addAction(tr("&Quit"), "Ctrl+Q", self.close)
        self._menus.insert(1, self._view_menu())
        for menu in self._menus:
            self.menuBar().addMenu(menu)

    def _view_menu(self) -> QMenu:
        menu = QMenu(tr("&View"), self)
        self._pane_actions = [
            menu.addAction(pane.title, pane.shortcut, partial(self.desk.go, Place(pane.key)))
            for pane in PANES
        ]
        menu.addSeparator()
        menu.addAction(tr("&Filter this list"), "Ctrl+F", lambda: self.pane.focus_filter())
        themes, group = menu.addMenu(tr("&Appearance")), QActionGroup(self)
        for choice, text in _THEMES.items():
            action = themes.addAction(text, partial(self._choose_theme, choice))
            action.setCheckable(True)
            action.setChecked(choice == self._theme)
            group.addAction(action)
        return menu

    def _update_menus(self) -> None:
        is_cut_off = self.desk.waiting_wish is not None or self.desk.is_between_stores
        self._pages.setCurrentIndex(1 if self.desk.current else 2 * is_cut_off)
        for action, pane in zip(self._pane_actions, PANES, strict=True):
            action.setVisible(self.desk.current is not None and pane.is_offered(self.desk.current))
        for menu in self._menus:
            show_if_filled(menu)
        if self.desk.current and not PANES[self._sidebar.currentRow()].is_offered(
            self.desk.current
        ):
            self._go(Place("overview"))

    def _start_afresh(self) -> None:
        """In a team, some panes have other columns."""
        desk = self.desk
        desk.visited, desk.waiting_wish = set(), None
        desk.switch_to(None)
        self._go(Place("overview"))
        for key in self._panes.keys() & {"messages", "transfers"}:
            self._panes.pop(key).deleteLater()
        desk.start(begin(desk, None, practice=False))

    def _show_profile(self) -> None:
        account = self.desk.current
        title = tr("EPP Console")
        if account:
            where = tr("PRODUCTION") if account.profile.is_production else tr("test")
            title = f"{account.profile.name} ({where}) – {title}"
        self.setWindowTitle(title)
        self._update_menus()

    def _go(self, place: Place) -> None:
        keys = [pane.key for pane in PANES]
        self._sidebar.setCurrentRow(keys.index(place.pane) if place.pane in keys else 0)
        self.pane.go(place)

    def _choose_theme(self, choice: str) -> None:
        self._theme = choice
        self.desk.remember("theme", choice)
        self._apply_theme()

    def _apply_theme(self) -> None:
        theme.apply(self._theme)
