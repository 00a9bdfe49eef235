"""Completing a host's name and finding a near match, when every domain has name servers."""

import time
from collections.abc import Callable
from pathlib import Path

from console.workflows.jobs.new_hosts import near_match
from console.workflows.workspace import Workspace


def _timed(work: Callable[[], object]) -> str:
    started = time.perf_counter()
    assert work()
    return f"{(time.perf_counter() - started) * 1000:.0f} ms"


def measure(home: Path) -> dict[str, str]:
    workspace = Workspace(home)
    profile = workspace.profiles.named("Bench")
    account = workspace.account(profile)
    # Half share one host; the others are spread over 25,000.
    workspace.database.write(
        "INSERT OR IGNORE INTO uses SELECT id, 'host', iif(id % 2, 'ns1.common.example', "
        "'ns1.host-' || (id % 50000) || '.example') FROM objects WHERE kind = 'domain'"
    )
    figures = {
        "Completing a name server": _timed(lambda: account.store.hosts.starting_with("ns1.", 12)),
        "The near match of a mistyped host": _timed(
            lambda: near_match(account, "ns1.comomn.example", set())
        ),
    }
    workspace.database.close()
    return figures
