"""The benchmark's made-up domains, in a list, in the practice registry and in a store."""

import json
import random
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from console.sandbox.call import Options
from console.sandbox.records import DomainRecord
from console.sandbox.server import Server
from console.store.profiles import Profile
from console.workflows.workspace import Workspace

_SYLLABLES = [first + second for first in "bcdfghklmnprstvz" for second in "aeiou"]


def names(count: int) -> Iterator[str]:
    """In no order, and the same for any count."""
    dice = random.Random(7)
    return (f"{''.join(dice.choices(_SYLLABLES, k=4))}-{number}.example" for number in range(count))


def write_list(path: Path, count: int) -> None:
    with path.open("w") as file:
        file.write("Domain,Note\n")
        file.writelines(
            f"{name},{'' if at % 10 else 'A note'}\n" for at, name in enumerate(names(count))
        )


def stock_registry(home: Path, count: int) -> None:
    state = Server(home / "sandbox", Options()).state
    model = state.get(DomainRecord, "evergreen-clinic.example")
    assert model is not None
    with state.transaction():
        for name in names(count):
            state.put(replace(model, name=name))
    state.close()


def profile_for(reach: str, base: Profile, connections: int, pipeline: int) -> tuple[Profile, str]:
    told: dict[str, Any] = json.loads(reach)
    profile = replace(
        base,
        port=told["port"],
        ca_file=told["ca"],
        cert_file=told["cert"],
        key_file=told["key"],
        connections=connections,
        pipeline=pipeline,
        rate=0,
    )
    return profile, told["accounts"][0]["password"]


def age_store(home: Path, entries: int) -> None:
    """As after long use: dates and statuses on every domain, and a long journal."""
    workspace = Workspace(home)
    (profile,) = workspace.profiles.all()
    workspace.preferences.set("pane", "domain")
    workspace.database.write(
        "UPDATE objects SET expires = strftime('%s') + (id * 7919) % 63000000, read_at = "
        "strftime('%s'), "
        "statuses = iif(id % 3, 'clientTransferProhibited', 'ok')"
    )
    workspace.database.write(
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?) "
        "INSERT INTO journal (profile_id, run, sent, clock_skew, verb, kind, target, changes, "
        "outcome, "
        "code, request, reply) SELECT ?, '', strftime('%s'), 0, 'info', 'domain', i || "
        "'.example', 0, "
        "'answered', 1000, hex(zeroblob(200)), hex(zeroblob(600)) FROM n",
        entries,
        profile.id,
    )
    workspace.database.rows("PRAGMA wal_checkpoint(TRUNCATE)")
    workspace.database.close()
