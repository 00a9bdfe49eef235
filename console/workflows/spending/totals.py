"""What was spent, by month and kind of operation. Currencies are never added together."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from console.epp.costs import Cost
from console.errors import InputError
from console.i18n import tr, tr_count
from console.records import dataclass
from console.store.charges import Basis, Group, Months, Tally
from console.store.journal import Outcome


@dataclass(frozen=True)
class Line:
    group: Group
    count: int
    cost: Cost | None


@dataclass(frozen=True)
class Spent:
    lines: tuple[Line, ...]  # the newest month first
    unknown: int  # operations that took effect, with no known charge
    agreed: int
    pending: int
    in_doubt: int  # payments whose outcome is unknown; they are in no line

    @property
    def totals(self) -> list[Cost]:
        return add_up(line.cost for line in self.lines)

    def in_month(self, month: str, currency: str) -> Decimal:
        costs = (line.cost for line in self.lines if line.group.month == month)
        return sum((cost.amount for cost in costs if cost and cost.currency == currency), Decimal())

    def caveats(self) -> list[str]:
        """The first is always said."""
        others = {
            tr_count(
                "{n} is counted at the agreed price, as no reply stated its charge.",
                "{n} are counted at the agreed price, as no reply stated their charge.",
                self.agreed,
            ): self.agreed,
            tr_count(
                "{n} is counted while it is pending.",
                "{n} are counted while they are pending.",
                self.pending,
            ): self.pending,
            tr_count(
                "{n} payment whose outcome is unknown is left out.",
                "{n} payments whose outcome is unknown are left out.",
                self.in_doubt,
            ): self.in_doubt,
        }
        unknown = tr_count(
            "{n} operation had no known charge.",
            "{n} operations had no known charge.",
            self.unknown,
        )
        return [unknown, *(text for text, count in others.items() if count)]


def add_up(costs: Iterable[Cost | None]) -> list[Cost]:
    """One for each currency."""
    sums: defaultdict[str, Decimal] = defaultdict(Decimal)
    for cost in filter(None, costs):
        sums[cost.currency] += cost.amount
    return [Cost(sums[currency], currency) for currency in sorted(sums)]


def times(cost: Cost | None, count: int) -> Cost | None:
    return Cost(cost.amount * count, cost.currency) if cost else None


def spent_in(months: Months, tallies: Sequence[Tally]) -> Spent:
    groups: defaultdict[Group, list[Tally]] = defaultdict(list)
    counts: Counter[Basis] = Counter()
    pending = in_doubt = 0
    for tally in (tally for tally in tallies if tally.month in months):
        if tally.outcome is Outcome.UNKNOWN:
            in_doubt += tally.count
            continue
        currency = tally.cost.currency if tally.cost else None
        groups[Group(tally.month, tally.operation, currency)].append(tally)
        counts[tally.basis] += tally.count
        pending += tally.count if tally.cost and tally.outcome is Outcome.PENDING else 0
    lines = [_line(group, alike) for group, alike in groups.items()]
    lines.sort(key=lambda line: (line.group.operation, not line.cost, line.group.currency or ""))
    lines.sort(key=lambda line: line.group.month, reverse=True)
    return Spent(tuple(lines), counts[Basis.UNKNOWN], counts[Basis.AGREED], pending, in_doubt)


def _line(group: Group, tallies: Sequence[Tally]) -> Line:
    sums = add_up(times(tally.cost, tally.count) for tally in tallies)
    return Line(group, sum(tally.count for tally in tallies), next(iter(sums), None))


def one_month(typed: str) -> Months:
    if not re.fullmatch("(?!0000)[0-9]{4}-(0[1-9]|1[0-2])", typed):
        raise InputError(
            tr("“{typed}” is not a month.", typed=typed),
            tr("Write it as YYYY-MM, such as 2027-03."),
        )
    return Months(typed, typed)


def year_until(month: str) -> list[str]:
    """Twelve months, of which this is the last."""
    year, number = map(int, month.split("-"))
    end = year * 12 + number
    return [f"{n // 12:04}-{n % 12 + 1:02}" for n in range(end - 12, end)]
