"""The Spending pane's queries, with a charge for every domain."""

import time
from collections.abc import Callable
from pathlib import Path

from console.store.bookkeeping import count_afresh
from console.store.charges import Group, Months
from console.workflows.spending.forecast import forecast
from console.workflows.spending.totals import spent_in
from console.workflows.workspace import Workspace

_TWO_YEARS = 63_000_000


def measure(home: Path) -> dict[str, str]:
    workspace = Workspace(home)
    profile = workspace.profiles.named("Bench")
    _stock(workspace)
    count_afresh(workspace.database, profile.id)
    account = workspace.account(profile)
    charges = account.store.charges
    month = max(tally.month for tally in charges.tallies())
    figures = {
        "Spending: totals and the newest charges": _timed(
            lambda: (spent_in(Months(), charges.tallies()), charges.newest(Months(), 120))
        ),
        "Spending: a month's charges of one kind": _timed(
            lambda: charges.newest(Group(month, "create", "USD"), 120)
        ),
        "Spending: the coming renewals": _timed(lambda: forecast(account)),
    }
    workspace.database.close()
    return figures


def _stock(workspace: Workspace) -> None:
    """Two years of charges; one name in a thousand is premium."""
    write = workspace.database.write
    write(
        "UPDATE objects SET expires = strftime('%s') + (id * 7919) % ? WHERE expires IS NULL",
        _TWO_YEARS,
    )
    # Negative ids, which no entry of the journal has.
    write(
        "INSERT INTO charges SELECT -id, profile_id, strftime('%s') - id * ? / (SELECT max(id) "
        "FROM objects), kind, name, iif(id % 10, 'renew', 'create'), 'desk', 'applied', 'stated', "
        "iif(id % 1000, 12, 100 + id / 1000) || '.00', 'USD', '' FROM objects ORDER BY id DESC",
        _TWO_YEARS,
    )
    write("UPDATE charges SET month = strftime('%Y-%m', sent, 'unixepoch')")
    write(
        "REPLACE INTO renewal_prices SELECT profile_id, 0, name, '250.00', 'USD', strftime('%s') "
        "FROM objects WHERE id % 1000 = 0 UNION ALL "
        "SELECT id, 1, 'example', '12.00', 'USD', strftime('%s') FROM profiles"
    )


def _timed(work: Callable[[], object]) -> str:
    start = time.perf_counter()
    work()
    return f"{(time.perf_counter() - start) * 1000:.0f} ms"
