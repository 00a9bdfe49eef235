"""What a year's renewal of each domain that falls due in the next 12 months will cost."""

from datetime import datetime

from console.epp.costs import Cost
from console.epp.namespaces import Kind
from console.epp.prices import Purchase
from console.epp.values import Period
from console.records import dataclass
from console.safety.account import Account
from console.store.charges import Renewals
from console.workflows.queries.availability import check
from console.workflows.spending.totals import add_up, times

_A_YEAR = Period(1)
_ASKED_AN_ENDING = 50


@dataclass(frozen=True)
class Forecast:
    lines: tuple[Renewals, ...]
    undated: int  # domains whose expiry is not known

    @property
    def totals(self) -> list[Cost]:
        return add_up(times(line.cost, line.count) for line in self.lines)

    @property
    def priced(self) -> int:
        return sum(line.count for line in self.lines if line.cost)

    @property
    def unpriced(self) -> int:
        return sum(line.count for line in self.lines if not line.cost)


def forecast(account: Account) -> Forecast:
    lines = account.store.charges.renewals(_horizon(account))
    lines.sort(key=lambda line: (line.ending, not line.is_standard, line.name))
    return Forecast(tuple(lines), account.store.charges.count_undated())


def names_to_ask(account: Account) -> list[str]:
    """Not all: one standard price serves for a whole ending."""
    return account.store.charges.unpriced(_horizon(account), _ASKED_AN_ENDING)


async def ask_prices(account: Account, names: list[str]) -> int:
    """How many of them the registry priced. The journal keeps the prices."""
    checked = await check(account, Kind.DOMAIN, names, purchase=Purchase("renew", _A_YEAR))
    return sum(bool(item.quote and item.quote.amount is not None) for item in checked.values())


def _horizon(account: Account) -> datetime:
    return _A_YEAR.after(account.now())
