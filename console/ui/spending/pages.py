"""The two pages of the Spending pane: what was spent, and what renewals will cost."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QComboBox, QLayout, QWidget

from console.epp.costs import Cost
from console.epp.namespaces import Kind
from console.i18n import tr, tr_count
from console.store.charges import Group, Payment
from console.ui.spending import tables
from console.ui.spending.tables import cost_text, month_title, operation_text
from console.ui.widgets.basics import Link, button, card, column, label, named, row
from console.ui.widgets.chart import MonthChart, MonthValue
from console.ui.widgets.fields import choice
from console.ui.widgets.places import Place
from console.ui.widgets.table import Table
from console.workflows.spending.forecast import Forecast
from console.workflows.spending.totals import Spent


class _Headline(QWidget):
    """A total for each currency, and what the totals leave out."""

    def __init__(self, name: str, beside: QWidget) -> None:
        super().__init__()
        self._figure = named(label(role="figure", wrap=True), name)
        self._remarks = label(role="muted", wrap=True)
        top = row(self._figure, beside)
        top.setStretch(0, 1)
        self.setLayout(column(top, self._remarks, spacing=0))

    def tell(self, totals: Sequence[Cost], otherwise: str, remarks: Sequence[str]) -> None:
        self._figure.setText("  ·  ".join(map(cost_text, totals)) or otherwise)
        self._remarks.setText(" ".join(remarks))


class SpentPage(QWidget):
    month_clicked = Signal(str)
    group_chosen = Signal(object)
    currency_chosen = Signal()

    def __init__(self, follow: Callable[[Place], object]) -> None:
        super().__init__()
        self._currency = named(choice({}), tr("Currency of the chart"))
        self._currency.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._currency.activated.connect(lambda: self.currency_chosen.emit())
        self._headline = _Headline(tr("Total"), self._currency)
        self._chart = MonthChart(self.month_clicked.emit)
        self._totals, self.payments = tables.totals_table(), tables.payments_table()
        self._totals.selectionModel().selectionChanged.connect(self._line_picked)
        self._listed = label(role="heading")
        self._all = Link(tr("Show all"), self._totals.clearSelection)
        self._is_showing = False
        _lead_on(self.payments, lambda item: item.kind and follow(Place.of(item.kind, item.name)))
        lists = row(
            _titled(row(label(self._totals.accessibleName(), "heading")), self._totals),
            _titled(row(self._listed, None, self._all), self.payments),
            spacing=12,
        )
        lists.setStretch(0, 4)
        lists.setStretch(1, 5)
        top = column(self._headline, self._chart, spacing=4, margins=(14, 8, 14, 6))
        top.setStretch(1, 1)
        layout = column(card(top), lists, spacing=12)
        layout.setStretch(0, 4)
        layout.setStretch(1, 5)
        self.setLayout(layout)

    def show_totals(self, spent: Spent, group: Group | None) -> None:
        nothing = tr("No known charge") if spent.lines else tr("Nothing spent")
        hint = tr("What you register, renew, transfer or restore here is counted.")
        is_empty = not spent.lines and not spent.in_doubt
        self._headline.tell(spent.totals, nothing, [hint] if is_empty else spent.caveats())
        groups = [line.group for line in spent.lines]
        self._is_showing = True
        self._totals.rows.show(spent.lines)
        if group not in groups:
            self._totals.clearSelection()
        elif not (line := self._totals.current_row()) or line.group != group:
            self._totals.selectRow(groups.index(group))
        self._is_showing = False
        self._all.setVisible(group is not None)
        self._listed.setText(
            f"{operation_text(group.operation)} · {month_title(group.month)}"
            if group
            else tr("All charges")
        )

    def show_chart(self, year: Spent, months: Sequence[str], chosen: str) -> None:
        box, currencies = self._currency, [total.currency for total in year.totals]
        offer(box, {code: tr("Chart in {code}", code=code or "?") for code in currencies})
        box.setVisible(len(currencies) > 1)
        currency = box.currentData() or ""
        sums = {month: year.in_month(month, currency) for month in months}
        self._chart.show_months(
            [MonthValue(month, n, cost_text(Cost(n, currency))) for month, n in sums.items()],
            chosen,
        )

    def show_payments(self, payments: Sequence[Payment], has_more: bool) -> None:
        self.payments.rows.show(payments)
        self.payments.rows.has_more = has_more

    def _line_picked(self) -> None:
        if not self._is_showing:
            line = self._totals.current_row()
            self.group_chosen.emit(line.group if line else None)


class RenewalsPage(QWidget):
    def __init__(self, follow: Callable[[Place], object], ask: Callable[[], object]) -> None:
        super().__init__()
        self._ask = button(tr("Ask for prices"), ask)
        self._headline = _Headline(tr("Total"), self._ask)
        self._table = tables.renewals_table()
        _lead_on(self._table, lambda line: line.name and follow(Place.of(Kind.DOMAIN, line.name)))
        layout = column(
            card(column(self._headline, margins=(14, 8, 14, 10))),
            _titled(row(label(tr("At the last known prices"), "heading")), self._table),
            spacing=12,
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def show_forecast(self, ahead: Forecast, can_ask: bool) -> None:
        remarks = {
            tr_count(
                "For a year's renewal of {n} domain that falls due in the next 12 months.",
                "For a year's renewal of {n} domains that fall due in the next 12 months.",
                ahead.priced,
            ): ahead.priced,
            tr_count(
                "{n} domain that falls due has no known price.",
                "{n} domains that fall due have no known price.",
                ahead.unpriced,
            ): ahead.unpriced,
            tr_count(
                "{n} domain has no known expiry date: refresh it to have it counted.",
                "{n} domains have no known expiry date: refresh them to have them counted.",
                ahead.undated,
            ): ahead.undated,
        }
        nothing = tr("No known price") if ahead.lines else tr("No renewal is due")
        self._headline.tell(ahead.totals, nothing, [text for text, n in remarks.items() if n])
        self._ask.setVisible(can_ask and ahead.unpriced > 0)
        self._table.rows.show(ahead.lines)


def offer(box: QComboBox, options: dict[str, str]) -> None:
    """The choice stays, if it is still offered."""
    if list(options) != [box.itemData(index) for index in range(box.count())]:
        chosen = box.currentData()
        box.clear()
        for value, text in options.items():
            box.addItem(text, value)
        box.setCurrentIndex(max(box.findData(chosen), 0))


def _lead_on(table: Table, open_row: Callable[..., object]) -> None:
    """By a click on the name, or by Enter."""

    def lead(index: QModelIndex) -> None:
        open_row(table.rows.item(index.row()))

    table.activated.connect(lead)
    table.clicked.connect(lambda index: None if index.column() else lead(index))


def _titled(heading: QLayout, table: Table) -> QWidget:
    heading.setContentsMargins(10, 0, 10, 0)
    return card(column(heading, table, spacing=0, margins=(3, 8, 3, 3)))
