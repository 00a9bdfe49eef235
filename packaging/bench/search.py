"""Searching by holder and name server, and importing a sheet, in a store that is already large."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import fixtures

from console.epp.namespaces import Kind
from console.safety.account import Account
from console.store import search
from console.store.listing import Listing
from console.workflows.portfolio.importing import prepare
from console.workflows.portfolio.lists import Choices
from console.workflows.workspace import Workspace

_SHEET_ROWS = 20_000
_LISTS = {
    "a holder of a tenth of the domains": Listing("muller"),
    "a holder of a few": Listing("kunde 77 "),
    "a word that most holders have": Listing("kunde"),
    "a name server of a tenth": Listing("ns1.tenth"),
    "nothing": Listing("no such thing"),
    "“Used by” of that name server": Listing(view="ns:ns1.tenth.example"),
    "all, sorted by holder": Listing(sort="holder"),
}


def _give_holders(workspace: Workspace, profile_id: str) -> None:
    """A fifth of the domains get one: half of them the same, and the others one for every four."""
    database = workspace.database
    with database.transaction():
        database.write(
            "UPDATE objects SET holder = iif(id % 10, 'c-' || (id / 40), 'big'), "
            "search = search || iif(id % 10, 'ns1.other.example', 'ns1.tenth.example') || char(10) "
            "WHERE kind = 'domain' AND id % 5 = 0"
        )
        database.write(
            "INSERT OR IGNORE INTO uses SELECT id, 'host', 'ns1.tenth.example' FROM objects "
            "WHERE holder = 'big'"
        )
        database.write(
            "INSERT INTO objects (profile_id, kind, name, title, search) SELECT ?, 'contact', "
            "holder, title, title || char(10) FROM (SELECT DISTINCT holder, iif(holder = 'big', "
            "'muller', 'kunde ' || substr(holder, 3) || ' gmbh') AS title FROM objects "
            "WHERE holder <> '')",
            profile_id,
        )
        (last,) = database.row("SELECT max(id) FROM objects")
        search.reindex(database, range(last + 1))


def _milliseconds(work: Callable[[], object]) -> str:
    started = time.perf_counter()
    work()
    return f"{1000 * (time.perf_counter() - started):,.0f} ms"


def _import_sheet(account: Account, text: str) -> None:
    prepare(account, text, Choices()).carry_out(account)


def measure(home: Path) -> dict[str, str]:
    workspace = Workspace(home)
    account = workspace.account(workspace.profiles.all()[0])
    _give_holders(workspace, account.profile.id)
    lists, now, figures = account.store.lists, account.now(), {}
    for title, listing in _LISTS.items():
        page = _milliseconds(partial(lists.rows, Kind.DOMAIN, replace(listing, limit=120), now))
        count = _milliseconds(partial(lists.count, Kind.DOMAIN, listing, now))
        figures[f"Find {title}"] = f"first page {page}; count {count}"
    rows = (f"{name},Customer {at},yes" for at, name in enumerate(fixtures.names(_SHEET_ROWS)))
    sheet = "\n".join(("Domain,Customer,Auto-renew", *rows))
    figures[f"Import of two fields to {_SHEET_ROWS:,} known domains"] = _milliseconds(
        partial(_import_sheet, account, sheet)
    )
    workspace.database.close()
    return figures
