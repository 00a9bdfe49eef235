"""A pane that is a filtered list, with the selected row's details beside it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QByteArray, QItemSelectionModel, QPoint, QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QMenu, QSplitter, QStackedWidget, QWidget

from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.store.listing import Listing
from console.ui.desk.desk import Desk
from console.ui.desk.menus import fill_menu
from console.ui.panes.pane import Pane
from console.ui.panes.rest import LARGE, Rest
from console.ui.widgets.basics import column, holding, label
from console.ui.widgets.list_toolbar import ListToolbar
from console.ui.widgets.places import Place
from console.ui.widgets.table import Column, Table

PAGE = 120


@dataclass(frozen=True)
class _Loaded:
    rows: Sequence[Any]
    offset: int
    subject: object
    details: Any


class ListPane(Pane):
    selects_first_row = True
    # Whether `count` is quick. If so, one page is held at a time; if not, the list grows downwards.
    is_counted = False

    def __init__(
        self,
        desk: Desk,
        key: str,
        title: str,
        *,
        views: Mapping[str, str],
        columns: Sequence[Column],
        tools: str,
        when_empty: str,
        details: QWidget,
        stacked: bool = False,
    ) -> None:
        super().__init__(desk, key, title)
        self.listing = Listing(view=next(iter(views)), limit=PAGE)
        self.selected: object = None  # its key; the details stay even if the row leaves the list
        self._views = views
        self._when_empty = when_empty
        self._restoring = self._seeking = self._counting = self._recount = False
        self._selecting_all = False  # until the list's length is known
        self._is_narrowed_anew = False
        self.total = 0  # until it is counted
        self._count_rest = Rest(self, self.reload)
        self._presented = -1  # the edition
        self._details: tuple[int, Any] = (-1, None)
        self._late_details = QTimer(self, singleShot=True, interval=0)
        self._late_details.timeout.connect(self._show_late_details)
        self.table = Table(title, columns)
        self.toolbar = ListToolbar(title, views, (desk.actions[key] for key in tools.split()))
        self.toolbar.view_chosen.connect(self.show_view)
        self.toolbar.filter.textChanged.connect(lambda text: self.narrow(text=text))
        self.toolbar.filter.returnPressed.connect(self.table.setFocus)
        self._empty = label(role="muted", wrap=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._empty.setMargin(40)
        self._body = QStackedWidget()
        self._body.addWidget(self.table)
        self._body.addWidget(self._empty)
        self._splitter = QSplitter(
            Qt.Orientation.Vertical if stacked else Qt.Orientation.Horizontal
        )
        self._splitter.setHandleWidth(1)
        self._splitter.setChildrenCollapsible(False)
        self._splitter.addWidget(holding(column(self.toolbar, self._body, spacing=0)))
        self._splitter.addWidget(details)
        self._splitter.setSizes([450, 550] if stacked else [640, 360])
        self.setLayout(column(self._splitter))
        self._wire_table()
        self._restore_layout()

    def rows(self, account: Account, listing: Listing) -> Sequence[Any]:
        raise NotImplementedError

    def count(self, account: Account, listing: Listing) -> int:
        raise NotImplementedError

    def describe_view(self, view: str) -> str:
        """For a view that has no chip of its own, such as one month's expiries."""
        return view

    def key_of(self, item: Any) -> object:
        raise NotImplementedError

    def details(self, account: Account, key: Any) -> tuple[object, Any]:
        """The subject for actions, and what `show_details` needs. Runs on another thread."""
        raise NotImplementedError

    def show_details(self, details: Any) -> None:
        """None when nothing is selected."""
        raise NotImplementedError

    def opened(self, item: Any) -> None:
        """The user has moved to this row."""

    def reader(self, account: Account) -> Callable[[], _Loaded]:
        listing, key = self.listing, self.selected

        def read() -> _Loaded:
            subject, details = (None, None) if key is None else self.details(account, key)
            return _Loaded(self.rows(account, listing), listing.offset, subject, details)

        return read

    def present(self, loaded: _Loaded) -> None:
        rows = loaded.rows
        keys = list(map(self.key_of, rows))
        is_awaited, self._is_narrowed_anew = self._is_narrowed_anew, False
        self._restoring = True
        is_full = len(rows) >= self.listing.limit
        self.table.rows.show(rows, loaded.offset, self.total if is_full or loaded.offset else 0)
        self.table.rows.has_more = is_full and not self.is_counted
        if self.table.count_selected() <= 1 and (self.selected in keys or not loaded.offset):
            self._mark_row(
                loaded.offset + keys.index(self.selected) if self.selected in keys else None
            )
        self._restoring = False
        if self._selecting_all and len(rows) > 1:
            self.selected = keys[0]
            self._mark_all()
        self._selecting_all &= is_full
        is_narrowed = self.listing.text or self.listing.view not in ("all", next(iter(self._views)))
        self._empty.setText(tr("Nothing matches.") if is_narrowed else self._when_empty)
        self._body.setCurrentIndex(0 if rows or loaded.offset else 1)
        if is_awaited:  # ahead of the count and the details, which would share the processor
            self.table.viewport().repaint()
        self.desk.select(loaded.subject if self.table.count_selected() <= 1 else None)
        self._late_details.stop()
        self._details = self._edition, loaded.details
        if self._edition == self._presented and rows is self.table.rows.rows:
            self._late_details.start()  # nobody waits for them, so the new rows are painted first
        else:
            self.show_details(loaded.details)
        self._presented = self._edition
        if self.selected is None and rows and self.selects_first_row and not loaded.offset:
            self.table.selectRow(0)
        elif (item := self.table.current_row()) is not None and self.key_of(item) != self.selected:
            self._row_picked()  # it was picked before its page had come
        if (
            self.is_counted
            and (is_full or loaded.offset)
            and (not self.total or self._count_rest.is_over())
        ):
            self._recount = True
            self.desk.start_reading(self._count(), self)
        self.toolbar.count.setText(
            f"{self.table.rows.total:,}" if self.is_counted and (self.total or not is_full) else ""
        )

    def _show_late_details(self) -> None:
        edition, details = self._details
        if edition == self._edition:
            with self.drawing():
                self.show_details(details)

    async def _count(self) -> None:
        """After the first rows are shown: counting a million takes longer than finding a page."""
        while self._recount and not self._counting and (account := self.desk.current):
            listing, self._counting, self._recount = replace(self.listing, offset=0), True, False
            try:
                with self._count_rest.after(is_costly=self.total > LARGE):
                    total = await self.desk.bridge.call(partial(self.count, account, listing))
            finally:
                self._counting = False
            if listing == replace(self.listing, offset=0) and total != self.total:
                self.total = total
                self.table.rows.show(self.table.rows.rows, self.table.rows.offset, total)
                self.toolbar.count.setText(f"{total:,}")
                if self._selecting_all:
                    self._selecting_all = False
                    self._mark_all()
                    self.show_details(None)

    def select_all(self) -> None:
        """Once the rows have come."""
        self._selecting_all = True

    def _mark_all(self) -> None:
        self._restoring = True
        self._mark_row(0)
        self.table.selectAll()
        self._restoring = False

    def _scrolled(self) -> None:
        top, offset = max(self.table.rowAt(0), 0), self.listing.offset
        bottom = (
            top
            + self.table.viewport().height() // self.table.verticalHeader().defaultSectionSize()
            + 1
        )
        if self.is_counted and not offset <= top <= bottom <= offset + PAGE:
            self.listing = replace(self.listing, offset=max(top - PAGE // 4, 0))
            self.reload()

    def go(self, place: Place) -> None:
        if place.view or place.key is not None:
            self.toolbar.filter.clear()
            self.show_view(place.view or "all")
            self.choose(place.key)
            self._seeking = place.key is not None
        self.table.setFocus()

    def show_view(self, view: str) -> None:
        self.toolbar.mark_view(view, self.describe_view(view))
        self.narrow(view=view)

    def set_filter(self, text: str) -> None:
        self.toolbar.filter.setText(text)

    def forget(self) -> None:
        super().forget()
        self.toolbar.filter.clear()
        self.table.rows.show(())
        self.show_details(None)
        self.show_view(next(iter(self._views)))

    def focus_filter(self) -> None:
        self.toolbar.filter.setFocus()
        self.toolbar.filter.selectAll()

    def layout_state(self) -> dict[str, str]:
        parts = {
            "split": self._splitter.saveState(),
            "columns": self.table.header_state(),
        }
        return {
            self._layout_key(part): bytes(state.toBase64().data()).decode()
            for part, state in parts.items()
        }

    def _layout_key(self, part: str) -> str:
        # A release with other columns must not inherit these widths.
        return f"layout/{self.key}/{len(self.table.rows.columns)}/{part}"

    def _restore_layout(self) -> None:
        header = self.table.horizontalHeader()
        for part, restore in (
            ("split", self._splitter.restoreState),
            ("columns", self.table.restore_header),
        ):
            if state := self.desk.workspace.preferences.get(self._layout_key(part), ""):
                restore(QByteArray.fromBase64(state.encode()))
        self._sort(header.sortIndicatorSection(), header.sortIndicatorOrder())

    def _wire_table(self) -> None:
        header = self.table.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSectionsMovable(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.table.selectionModel().selectionChanged.connect(self._row_picked)
        self.table.selectionModel().currentRowChanged.connect(self._row_picked)
        self.table.verticalScrollBar().valueChanged.connect(self._scrolled)
        self.table.rows.more_wanted.connect(self._load_more)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._show_menu)
        self._menu = fill_menu(QMenu(self), self.desk, self.desk.selection_menu)

    def _show_menu(self, point: QPoint) -> None:
        self._menu.popup(self.table.viewport().mapToGlobal(point))

    def _sort(self, position: int, order: Qt.SortOrder) -> None:
        columns = self.table.rows.columns
        sort = columns[position].sort if 0 <= position < len(columns) else ""
        descending = order is Qt.SortOrder.DescendingOrder
        self.sort_by(sort, descending=descending)

    def sort_by(self, sort: str, *, descending: bool = False) -> None:
        """Also by a column that is not shown."""
        sorts, orders = [column.sort for column in self.table.rows.columns], Qt.SortOrder
        header = self.table.horizontalHeader()
        with QSignalBlocker(header):
            header.setSortIndicator(
                sorts.index(sort) if sort and sort in sorts else -1,
                orders.DescendingOrder if descending else orders.AscendingOrder,
            )
        self.listing = replace(self.listing, sort=sort, descending=descending)
        self.ask_anew()

    def narrow(self, **changes: Any) -> None:
        self._restoring = True
        self.table.selectionModel().clear()
        self.table.scrollToTop()
        self._restoring = False
        self.listing, self.total = replace(self.listing, limit=PAGE, offset=0, **changes), 0
        self._is_narrowed_anew = True
        self.choose(None)

    def _load_more(self) -> None:
        self.listing = replace(self.listing, limit=self.listing.limit * 2)
        self.reload()

    def _row_picked(self) -> None:
        if self._restoring:
            return
        self.desk.select(None)
        if (item := self.table.current_row()) is not None:
            self.choose(self.key_of(item))
            self.opened(item)

    def choose(self, key: object) -> None:
        self.selected, self._selecting_all = key, False
        # At once, not when the details have loaded: no action may hit the row that was left.
        if self.isVisible():
            self.desk.select(None)
        self.ask_anew()

    def _mark_row(self, position: int | None) -> None:
        if position is None:
            self.table.selectionModel().clear()
            return
        if not self.table.count_selected() or self.table.currentIndex().row() != position:
            self.table.setAutoScroll(self._seeking)
            flags = QItemSelectionModel.SelectionFlag
            self.table.selectionModel().setCurrentIndex(
                self.table.rows.index(position, 0), flags.ClearAndSelect | flags.Rows
            )
            self.table.setAutoScroll(True)
        if self._seeking:
            self.table.scrollTo(self.table.rows.index(position, 0))
        self._seeking = False
