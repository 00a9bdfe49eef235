"""What was spent at this registry, and what the coming renewals will cost."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial

from PySide6.QtWidgets import QButtonGroup, QComboBox, QStackedWidget

from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.store.charges import Group, Months, Payment
from console.ui.desk.desk import Desk
from console.ui.panes.pane import Pane
from console.ui.spending import tasks
from console.ui.spending.pages import RenewalsPage, SpentPage, offer
from console.ui.spending.tables import month_title
from console.ui.widgets.basics import ActionButton, button, column, label, named, row
from console.ui.widgets.fields import choice
from console.workflows.queries.prices import pricing_of
from console.workflows.spending.forecast import Forecast, forecast
from console.workflows.spending.totals import Spent, spent_in, year_until

_PAGE = 120
_LATELY = ""  # a period is this, a year or a month


@dataclass(frozen=True)
class _Loaded:
    periods: dict[str, str]
    charted: list[str]  # twelve months
    year: Spent  # in those
    spent: Spent  # in the period
    listed: Months | Group
    payments: list[Payment]


class SpendingPane(Pane):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, "spending", tr("Spending"))
        self._period, self._limit = _LATELY, _PAGE
        self._group: Group | None = None
        self._periods = named(choice({}), tr("Period"))
        self._periods.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._periods.activated.connect(lambda: self._show_period(self._periods.currentData()))
        self._export = ActionButton(desk.actions["export-spending"], stays=True)
        self._spent = SpentPage(self.follow)
        self._spent.month_clicked.connect(self._toggle_month)
        self._spent.group_chosen.connect(self._show_group)
        self._spent.currency_chosen.connect(self.reload)
        self._spent.payments.rows.more_wanted.connect(self._load_more)
        self._renewals = RenewalsPage(self.follow, lambda: desk.start(tasks.ask_prices(desk)))
        self._pages, chips = QStackedWidget(), QButtonGroup(self)
        for text, page in ((tr("Spent"), self._spent), (tr("Coming renewals"), self._renewals)):
            chip = button(text, partial(self._turn_to, self._pages.addWidget(page)), "chip")
            chip.setCheckable(True)
            chip.setChecked(page is self._spent)
            chips.addButton(chip)
        title = label(self.title, "title")
        title.setMinimumHeight(self._export.sizeHint().height())  # also while that is hidden
        top = row(title, *chips.buttons(), None, self._periods, self._export)
        self.setLayout(column(top, self._pages, spacing=10, margins=(16, 14, 16, 14)))

    def reader(self, account: Account) -> Callable[[], _Loaded | Forecast]:
        if self._pages.currentWidget() is self._renewals:
            return partial(forecast, account)
        return partial(_load, account, self._period, self._group, self._limit)

    def present(self, loaded: _Loaded | Forecast) -> None:
        if isinstance(loaded, Forecast):
            self.desk.select(None)
            self._renewals.show_forecast(loaded, pricing_of(self.desk.account) is not None)
            return
        self._group = loaded.listed if isinstance(loaded.listed, Group) else None
        offer(self._periods, loaded.periods)
        if not self._periods.view().isVisible():
            self._periods.setCurrentIndex(self._periods.findData(self._period))
        self._spent.show_totals(loaded.spent, self._group)
        self._spent.show_chart(loaded.year, loaded.charted, self._period)
        self._spent.show_payments(loaded.payments, len(loaded.payments) >= self._limit)
        self.desk.select(loaded.listed)

    def forget(self) -> None:
        super().forget()
        self._spent.show_payments((), False)
        self._show_period(_LATELY)

    def _turn_to(self, page: int) -> None:
        self._pages.setCurrentIndex(page)
        for tool in (self._periods, self._export):
            tool.setVisible(self._pages.currentWidget() is self._spent)
        self.ask_anew()

    def _toggle_month(self, month: str) -> None:
        whole = _LATELY if month in _last_twelve() else month[:4]
        self._show_period(whole if month == self._period else month)

    def _show_period(self, period: str) -> None:
        self._period = period
        self._show_group(None)

    def _show_group(self, group: Group | None) -> None:
        self._group, self._limit = group, _PAGE
        self._spent.payments.clearSelection()
        self._spent.payments.scrollToTop()
        self.ask_anew()

    def _load_more(self) -> None:
        self._limit *= 2
        self.reload()


def _last_twelve() -> list[str]:
    return year_until(f"{datetime.now(UTC):%Y-%m}")


def _load(account: Account, period: str, group: Group | None, limit: int) -> _Loaded:
    tallies, charted = account.store.charges.tallies(), _last_twelve()
    if period not in (_LATELY, *charted):
        charted = year_until(f"{period[:4]}-12")
    year = Months(charted[0], charted[-1])
    months = Months(period, period) if period in charted else year
    spent = spent_in(months, tallies)
    listed = group if group and any(line.group == group for line in spent.lines) else months
    known = sorted({tally.month for tally in tallies} | ({period} & set(charted)), reverse=True)
    periods = {
        _LATELY: tr("Last 12 months"),
        **{month[:4]: month[:4] for month in (*known, period) if month},
        **{month: month_title(month) for month in known},
    }
    payments = account.store.charges.newest(listed, limit)
    return _Loaded(periods, charted, spent_in(year, tallies), spent, listed, payments)
