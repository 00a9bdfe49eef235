"""The tables of the Spending pane."""

from collections.abc import Sequence
from datetime import UTC

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionHeader,
    QStyleOptionViewItem,
    QTableView,
)

from console.epp.costs import Cost
from console.epp.names import to_unicode
from console.epp.values import money
from console.i18n import day_text, month_name, tr
from console.store.charges import Basis, Payment, Renewals
from console.ui.widgets.table import Cell, Column, Index, Table
from console.wording.times import month_text, utc_text
from console.workflows.spending.totals import times

_OPERATIONS = {
    "create": tr("Registration"),
    "renew": tr("Renewal"),
    "transfer": tr("Transfer in"),
    "transfer-approve": tr("Transfer out"),
    "restore": tr("Restore"),
    "delete": tr("Deletion"),
    "update": tr("Change"),
}
_FIGURES = _AMOUNT, _COUNT, _YEARLY = tr("Amount"), tr("Count"), tr("A year")
_FITTED = 1  # as a column's width: that of its contents
_ROWS_MEASURED = 40
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def operation_text(operation: str) -> str:
    return _OPERATIONS.get(operation, operation)


def month_title(month: str) -> str:
    return " ".join(month_text(month))


def cost_text(cost: Cost) -> str:
    return money(cost.amount, cost.currency)


def _amount(cost: Cost | None) -> Cell:
    if cost is None:
        return Cell(tr("Not known"), ink="muted")
    return Cell(cost_text(cost), cost_text(cost), ink="good" if cost.amount < 0 else None)


def _paid(payment: Payment) -> Cell:
    if payment.cost and payment.basis is Basis.AGREED:
        why = tr("The agreed price: no reply stated the charge.")
        return Cell(tr("≈ {amount}", amount=cost_text(payment.cost)), why)
    return _amount(payment.cost)


def _name(payment: Payment) -> Cell:
    name = to_unicode(payment.name)
    if payment.is_pending:
        why = tr("It drops out if it is rejected.")
        return Cell(tr("{name} (pending)", name=name), why, "info")
    return Cell(name, payment.name, "info")


def _day(payment: Payment) -> Cell:
    day = payment.sent.astimezone(UTC)
    told = " · ".join(filter(None, (utc_text(day), payment.who)))
    return Cell(f"{day.day} {month_name(day.month)}", told)


def _domains(line: Renewals) -> Cell:
    ending = to_unicode(line.ending)
    if line.is_standard:
        return Cell(f".{ending}")
    name = to_unicode(line.name)
    if line.count > 1:
        name = tr("{name} and {n:,} more", name=name, n=line.count - 1)
    return Cell(name, ink="info")


def _price_of(line: Renewals) -> Cell:
    if not (line.cost and line.noted):
        return Cell()
    whose = tr("Standard, as of {day}") if line.is_standard else tr("Its own, as of {day}")
    return Cell(whose.format(day=day_text(line.noted)), ink="muted")


class _RightAligned(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.displayAlignment = _RIGHT


class _Header(QHeaderView):
    """Titles stand over their figures."""

    def initStyleOptionForIndex(self, option: QStyleOptionHeader, position: int) -> None:
        super().initStyleOptionForIndex(option, position)
        option.textAlignment = _RIGHT if option.text in _FIGURES else _LEFT


class _Ledger(Table):
    """No figure is cut or scrolled out of sight: the text gives way."""

    def __init__(self, name: str, columns: Sequence[Column]) -> None:
        super().__init__(name, columns)
        self.setHorizontalHeader(header := _Header(Qt.Orientation.Horizontal))
        header.setResizeContentsPrecision(_ROWS_MEASURED)
        modes = QHeaderView.ResizeMode
        for position, column in enumerate(columns):
            mode = modes.ResizeToContents if column.width else modes.Stretch
            header.setSectionResizeMode(position, mode)
            if column.title in _FIGURES:
                self.setItemDelegateForColumn(position, _RightAligned(self))

    def resizeEvent(self, event: QResizeEvent) -> None:
        QTableView.resizeEvent(self, event)


def totals_table() -> Table:
    return _Ledger(
        tr("By month and operation"),
        (
            Column(tr("Month"), "", _FITTED, lambda line: Cell(month_title(line.group.month))),
            Column(tr("Operation"), "", 0, lambda line: Cell(operation_text(line.group.operation))),
            Column(_COUNT, "", _FITTED, lambda line: Cell(f"{line.count:,}")),
            Column(_AMOUNT, "", _FITTED, lambda line: _amount(line.cost)),
        ),
    )


def payments_table() -> Table:
    return _Ledger(
        tr("Charges"),
        (
            Column(tr("Name"), "", 0, _name),
            Column(tr("Day"), "", _FITTED, _day),
            Column(tr("Operation"), "", _FITTED, lambda item: Cell(operation_text(item.operation))),
            Column(_AMOUNT, "", _FITTED, _paid),
        ),
    )


def renewals_table() -> Table:
    return _Ledger(
        tr("Renewals"),
        (
            Column(tr("Domains"), "", 0, _domains),
            Column(tr("Price"), "", _FITTED, _price_of),
            Column(_COUNT, "", _FITTED, lambda line: Cell(f"{line.count:,}")),
            Column(_YEARLY, "", _FITTED, lambda line: _amount(line.cost)),
            Column(_AMOUNT, "", _FITTED, lambda line: _amount(times(line.cost, line.count))),
        ),
    )
