"""The main window: it puts the parts together and switches between the panes."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize
from PySide6.QtGui import QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QDialog, QMainWindow, QMenu, QStackedWidget

from console.epp.namespaces import Kind
from console.i18n import tr
from console.ui import theme
from console.ui.actions import Actions, fill_menu, show_if_filled
from console.ui.catalogue.table import MENUS
from console.ui.desk import Desk
from console.ui.dialogs.frames import show_error
from console.ui.extensions.table import FORM_PARTS
from console.ui.flows.leaving import may_quit
from console.ui.flows.portfolio import import_from
from console.ui.header import Header
from console.ui.notifications import Notifier
from console.ui.panes.base import Pane
from console.ui.panes.domains import DomainsPane
from console.ui.panes.editor import EditorPane
from console.ui.panes.inspector import InspectorPane
from console.ui.panes.jobs import JobsPane
from console.ui.panes.messages import MessagesPane
from console.ui.panes.objects import ObjectsPane
from console.ui.panes.overview import OverviewPane
from console.ui.panes.registry import RegistryPane
from console.ui.panes.transfers import TransfersPane
from console.ui.panes.welcome import Welcome
from console.ui.places import Place
from console.ui.sidebar import Sidebar
from console.ui.status_bar import StatusBar
from console.ui.widgets.basics import column, holding, row

_FIRST_SIZE, _FRAME_ALLOWANCE = QSize(1280, 720), QSize(8, 40)
_THEMES = {"system": tr("As the &system"), "light": tr("&Light"), "dark": tr("&Dark")}


class Window(QMainWindow):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        desk.window = self
        self._leaving = self._left = False
        self._theme = desk.workspace.preferences.get("theme", "system")
        Actions(desk, self)
        desk.form_parts = FORM_PARTS
        self.notifier = Notifier(self)
        self.panes: list[Pane] = [
            OverviewPane(desk),
            DomainsPane(desk),
            ObjectsPane(desk, Kind.HOST),
            ObjectsPane(desk, Kind.CONTACT),
            TransfersPane(desk),
            MessagesPane(desk),
            JobsPane(desk),
            RegistryPane(desk),
            InspectorPane(desk),
            EditorPane(desk),
        ]
        self._lay_out()
        self._add_menus()
        # Only now: under a style sheet, a widget is styled anew whenever a forebear gets a parent.
        self._apply_theme()
        desk.switched.connect(self._show_profile)
        desk.refreshed.connect(self._update_menus)
        desk.went.connect(self._go)
        desk.failed.connect(partial(show_error, desk))
        desk.news.connect(self.notifier.notify)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        self.setAcceptDrops(True)
        self._restore_size()
        self._show_profile()
        self._go(Place(desk.workspace.preferences.get("pane", "overview")))

    @property
    def pane(self) -> Pane:
        return self.panes[self._stack.currentIndex()]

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
            await import_from(self.desk, source)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._left)
        if not self._leaving:
            self._leaving = True
            self.desk.start(self._leave())

    def close_with_dialogs(self) -> None:
        for dialog in reversed(self.findChildren(QDialog)):
            dialog.done(QDialog.DialogCode.Rejected)
        self.close()

    async def _leave(self) -> None:
        if not await may_quit(self.desk):
            self._leaving = False
            return
        layout = {
            "geometry": bytes(self.saveGeometry().toBase64().data()).decode(),
            "pane": self.pane.key,
        }
        for pane in self.panes:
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
        for pane in self.panes:
            self._stack.addWidget(pane)
        self._sidebar = Sidebar(self.desk, self.panes)
        self._sidebar.currentRowChanged.connect(self._stack.setCurrentIndex)
        self._pages = QStackedWidget()
        self._pages.addWidget(Welcome(self.desk))
        workplace = column(Header(self.desk), row(self._sidebar, self._stack, spacing=0), spacing=0)
        self._pages.addWidget(holding(workplace))
        self.setCentralWidget(self._pages)
        self.setStatusBar(StatusBar(self.desk))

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
            menu.addAction(
                pane.title, f"Ctrl+{number % 10}", partial(self.desk.go, Place(pane.key))
            )
            for number, pane in enumerate(self.panes, start=1)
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
        for action, pane in zip(self._pane_actions, self.panes, strict=True):
            action.setVisible(self.desk.current is not None and pane.is_offered())
        for menu in self._menus:
            show_if_filled(menu)
        if self.desk.current and not self.pane.is_offered():
            self._go(Place("overview"))

    def _show_profile(self) -> None:
        registry = self.desk.current
        self._pages.setCurrentIndex(int(registry is not None))
        title = tr("EPP Console")
        if registry:
            where = tr("PRODUCTION") if registry.profile.is_production else tr("test")
            title = f"{registry.profile.name} ({where}) – {title}"
        self.setWindowTitle(title)
        self._update_menus()

    def _go(self, place: Place) -> None:
        keys = [pane.key for pane in self.panes]
        self._sidebar.setCurrentRow(keys.index(place.pane) if place.pane in keys else 0)
        self.pane.go(place)

    def _choose_theme(self, choice: str) -> None:
        self._theme = choice
        self.desk.remember("theme", choice)
        self._apply_theme()

    def _apply_theme(self) -> None:
        theme.apply(self._theme)
