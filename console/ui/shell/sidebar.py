"""The list of panes, with counts of what waits in them."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from console.i18n import tr
from console.safety.account import Account
from console.store.listing import Listing
from console.ui.desk.desk import Desk
from console.ui.shell.pane_table import PANES
from console.ui.widgets.badges import Badge
from console.ui.widgets.icons import icon
from console.ui.widgets.table import Index, badge_width, paint_badge
from console.ui.widgets.theme import Tone
from console.workflows.jobs.standing import unfinished_jobs

_COUNT = Qt.ItemDataRole.AccessibleDescriptionRole
_TONE = Qt.ItemDataRole.UserRole


class _CountDelegate(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if count := index.data(_COUNT):
            left = option.rect.right() - badge_width(painter, count) - 6
            paint_badge(painter, Badge(count, Tone(index.data(_TONE))), left, option.rect)


class Sidebar(QListWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._is_stale = self._is_counting = False

        self.setObjectName("sidebar")
        self.setAccessibleName(tr("Panes"))
        self.setIconSize(QSize(18, 18))
        self.setItemDelegate(_CountDelegate(self))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for pane in PANES:
            self.addItem(QListWidgetItem(icon(pane.key), f" {pane.title}"))
        widest = max(self.fontMetrics().horizontalAdvance(pane.title) for pane in PANES)
        self.setFixedWidth(widest + 94)
        desk.refreshed.connect(lambda: desk.start_reading(self._update(), self))

    async def _update(self) -> None:
        if (account := self._desk.current) is None:
            return
        for position, pane in enumerate(PANES):
            if self.item(position).isHidden() == (is_offered := pane.is_offered(account)):
                self.item(position).setHidden(not is_offered)  # which repaints, even if it was so
        self._is_stale = True
        while self._is_stale and not self._is_counting and (account := self._desk.current):
            self._is_stale, self._is_counting = False, True
            try:
                self._show(account, await self._desk.bridge.call(partial(_counts, account)))
            finally:
                self._is_counting = False

    def _show(self, account: Account, counts: dict[str, tuple[int, Tone]]) -> None:
        for position, pane in enumerate(PANES if account is self._desk.current else ()):
            count, tone = counts.get(pane.key, (0, Tone.PLAIN))
            self.item(position).setData(_TONE, tone.value)
            self.item(position).setData(_COUNT, f"{count:,}" if count else "")


def _counts(account: Account) -> dict[str, tuple[int, Tone]]:
    return {
        "transfers": (len(account.store.transfers.rows(Listing(view="open"))), Tone.WARN),
        "messages": (account.queue.count_unseen(), Tone.INFO),
        "jobs": (len(unfinished_jobs(account)), Tone.WARN),
        "inspector": (len(account.unknown_outcomes()), Tone.BAD),
    }
