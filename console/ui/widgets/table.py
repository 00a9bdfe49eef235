"""A table of rows of any type, described by its columns."""

import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QByteArray,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import QFont, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from console.records import dataclass
from console.ui.widgets import theme
from console.ui.widgets.badges import Badge
from console.ui.widgets.basics import tip
from console.ui.widgets.theme import Tone

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_ONE_LINE = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
_ELIDE_RIGHT = Qt.TextElideMode.ElideRight
_LONGEST_TEXT, _FOCUS_WIDTH = 1000, 3
_BADGE_PADDING, _BADGE_GAP, _CELL_PADDING, _TEXT_PADDING = 7, 4, 10, 11
# In characters: in a small window the other columns give way, down to the second.
_LEAST_MAIN_WIDTH, _LEAST_OTHER_WIDTH = 23, 12


class Cell(NamedTuple):
    text: str = ""
    tip: str = ""
    ink: str | None = None  # a colour of the theme
    bold: bool = False
    badges: tuple[Badge, ...] = ()


_BLANK = Cell()
_FRESH_SECONDS = 30  # unchanged rows are drawn again only for their "in 5 hours"


@dataclass(frozen=True)
class Column:
    title: str
    sort: str
    width: int  # in characters; 0 takes what is left
    cell: Callable[[Any], Cell]


class RowsModel(QAbstractTableModel):
    more_wanted = Signal()

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__()
        self.columns = columns
        self.rows: Sequence[Any] = ()
        self.offset = self.total = 0
        self.has_more = False
        self._fresh_until = 0.0
        self._cells: dict[tuple[int, int], Cell] = {}

    def show(self, rows: Sequence[Any], offset: int = 0, total: int = 0) -> None:
        """Without a reset, so that the view keeps its place. `rows` may be one page of `total`."""
        old, new = self.total, max(total, offset + len(rows))
        if (rows, offset, new) == (
            self.rows,
            self.offset,
            old,
        ) and time.monotonic() < self._fresh_until:
            return
        if new > old:
            self.beginInsertRows(_ROOT, old, new - 1)
        elif new < old:
            self.beginRemoveRows(_ROOT, new, old - 1)
        self.rows, self.offset, self.total, self._cells = rows, offset, new, {}
        self._fresh_until = time.monotonic() + _FRESH_SECONDS
        if new > old:
            self.endInsertRows()
        elif new < old:
            self.endRemoveRows()
        if rows:
            last = self.index(offset + len(rows) - 1, len(self.columns) - 1)
            self.dataChanged.emit(self.index(offset, 0), last)

    def set_columns(self, columns: Sequence[Column]) -> None:
        self.beginResetModel()
        self.columns, self._cells = columns, {}
        self.endResetModel()

    def item(self, position: int) -> Any:
        """None for a row outside the page."""
        return (
            self.rows[position - self.offset]
            if 0 <= position - self.offset < len(self.rows)
            else None
        )

    def cell(self, index: Index) -> Cell:
        key = (index.row(), index.column())
        if key not in self._cells:
            if (item := self.item(key[0])) is None:
                return _BLANK
            self._cells[key] = self.columns[key[1]].cell(item)
        return self._cells[key]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.total

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def canFetchMore(self, parent: Index) -> bool:
        return self.has_more

    def fetchMore(self, parent: Index) -> None:
        self.has_more = False
        self.more_wanted.emit()

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        is_title = orientation is Qt.Orientation.Horizontal and role == _Role.DisplayRole
        return self.columns[section].title if is_title else None

    def data(self, index: Index, role: int = 0) -> object:
        cell = self.cell(index)
        if role == _Role.DisplayRole:
            return cell.text
        if role == _Role.AccessibleTextRole:
            return cell.text or ", ".join(badge.text for badge in cell.badges)
        if role == _Role.ToolTipRole:
            return tip(cell.tip or "\n".join(badge.tip for badge in cell.badges).strip())
        if role == _Role.ForegroundRole and cell.ink:
            return theme.colour(cell.ink)
        if role == _Role.FontRole and cell.bold:
            return _bold(QFont())
        return None


def _bold(font: QFont) -> QFont:
    font.setWeight(QFont.Weight.DemiBold)
    return font


def badge_width(painter: QPainter, text: str) -> int:
    return painter.fontMetrics().horizontalAdvance(text) + 2 * _BADGE_PADDING


def paint_badge(painter: QPainter, badge: Badge, left: int, line: QRect) -> None:
    height = painter.fontMetrics().height() + 4
    box = QRect(left, line.center().y() - height // 2, badge_width(painter, badge.text), height)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setClipRect(line)
    painter.setPen(theme.colour("surface"))  # sets it off from a selected row
    painter.setBrush(theme.colour(f"{badge.tone}_wash"))
    painter.drawRoundedRect(box, 4, 4)
    painter.setPen(theme.colour(badge.tone))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, badge.text)
    painter.restore()


def _paint_text(painter: QPainter, cell: Cell, line: QRect) -> None:
    box = line.adjusted(_TEXT_PADDING, 0, -_TEXT_PADDING, -2)
    if cell.bold:
        painter.save()
        painter.setFont(_bold(painter.font()))
    text = cell.text[:_LONGEST_TEXT].replace("\n", " ")
    painter.setPen(theme.colour(cell.ink or "text"))
    painter.drawText(
        box, _ONE_LINE, painter.fontMetrics().elidedText(text, _ELIDE_RIGHT, box.width())
    )
    if cell.bold:
        painter.restore()


class _CellDelegate(QStyledItemDelegate):
    def __init__(self, table: "Table") -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """Not by the style sheet, which takes three times as long."""
        table, line = self._table, option.rect
        cell, is_selected = table.rows.cell(index), option.state & QStyle.StateFlag.State_Selected
        if is_selected:
            painter.fillRect(line, theme.colour("selection"))
        painter.fillRect(line.left(), line.bottom(), line.width(), 1, theme.colour("line"))
        if cell.text:
            _paint_text(painter, cell._replace(ink=None) if is_selected else cell, line)
        badges = cell.badges
        if line.left() <= 0 and table.hasFocus() and index.row() == table.currentIndex().row():
            painter.fillRect(0, line.top(), _FOCUS_WIDTH, line.height() - 1, theme.colour("info"))
        left = line.left() + _CELL_PADDING
        for position, badge in enumerate(badges):
            rest = len(badges) - position
            needed = badge_width(painter, badge.text) + (rest > 1) * badge_width(painter, "+9 ")
            if position and left + needed > line.right():
                paint_badge(painter, Badge(f"+{rest}", Tone.PLAIN), left, line)
                break
            paint_badge(painter, badge, left, line)
            left += badge_width(painter, badge.text) + _BADGE_GAP


class Table(QTableView):
    def __init__(self, name: str, columns: Sequence[Column]) -> None:
        super().__init__()
        self._widths: dict[int, int] = {}  # as wanted, where there is room
        self._fitting = False
        self.rows = RowsModel(columns)
        self.rows.setParent(self)
        self.setModel(self.rows)
        self.setItemDelegate(_CellDelegate(self))
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 16)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setMinimumSectionSize(48)
        header.sectionResized.connect(self._dragged)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.selectionModel().currentRowChanged.connect(self._move_focus_mark)
        self._take_widths()

    def set_columns(self, columns: Sequence[Column]) -> None:
        self._widths = {}
        self.rows.set_columns(columns)
        self._take_widths()

    def header_state(self) -> QByteArray:
        """With the widths as wanted, not as a small window has made them."""
        self._resize(self._widths)
        state = self.horizontalHeader().saveState()
        self._fit()
        return state

    def restore_header(self, state: QByteArray) -> None:
        self.horizontalHeader().restoreState(state)
        self._widths = {position: self.columnWidth(position) for position in self._widths}
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _move_focus_mark(self, *rows: QModelIndex) -> None:
        for index in rows:
            top = self.rowViewportPosition(index.row())
            self.viewport().update(0, top, _FOCUS_WIDTH, self.rowHeight(index.row()))

    def _pixels(self, characters: int) -> int:
        character = self.fontMetrics().horizontalAdvance("0123456789abcdefghij") / 20
        return round(characters * character) + 2 * _CELL_PADDING

    def _take_widths(self) -> None:
        columns = enumerate(self.rows.columns)
        self._widths = {at: self._pixels(column.width) for at, column in columns if column.width}
        self._fit()

    def _dragged(self, position: int, _: int, width: int) -> None:
        if not self._fitting and position in self._widths:
            self._widths[position] = width

    def _fit(self) -> None:
        """The widest columns give way first; when that is not enough, the table scrolls."""
        main = [at for at, column in enumerate(self.rows.columns) if not column.width]
        least = self._pixels(_LEAST_MAIN_WIDTH)
        room = self.viewport().width() - least * len(main)
        cap, floor = max(self._widths.values(), default=0), self._pixels(_LEAST_OTHER_WIDTH)
        while (over := sum(min(w, cap) for w in self._widths.values()) > room) and cap > floor:
            cap -= 1
        widths = {position: min(width, cap) for position, width in self._widths.items()}
        modes = QHeaderView.ResizeMode
        self._fitting = True
        for position in range(len(self.rows.columns)):
            mode = modes.Stretch if position in main and not over else modes.Interactive
            self.horizontalHeader().setSectionResizeMode(position, mode)
        self._resize(widths | dict.fromkeys(main if over else (), least))

    def _resize(self, widths: dict[int, int]) -> None:
        self._fitting = True
        for position, width in widths.items():
            self.setColumnWidth(position, width)
        self._fitting = False

    def current_row(self) -> Any:
        has_selection = self.selectionModel().hasSelection()
        return self.rows.item(self.currentIndex().row()) if has_selection else None

    def selected_runs(self) -> list[tuple[int, int]]:
        """The first row and the length of each; a million selected rows are one run."""
        selection = self.selectionModel().selection()
        runs = (selection.at(index) for index in range(selection.count()))
        return sorted((run.top(), run.height()) for run in runs)

    def count_selected(self) -> int:
        return sum(length for _, length in self.selected_runs())
