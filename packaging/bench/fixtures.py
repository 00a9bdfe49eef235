"""The benchmark's made-up domains, in a list and in a store."""

import json
import random
import shutil
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from console.store.embedded import Embedded
from console.store.profiles import Profile
from console.store.remarks import Remarks
from console.workflows.workspace import Workspace

PASSWORD = "any-password"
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


def profile_for(reach: str, base: Profile, connections: int, pipeline: int) -> Profile:
    told = json.loads(reach)
    pool: dict[str, Any] = {"connections": connections, "pipeline": pipeline}
    return replace(base, port=told["port"], ca_file=told["ca"], rate=0, **pool)


def age_store(home: Path, entries: int) -> None:
    """As after long use: dates and statuses on every domain, and a long journal."""
    workspace = Workspace(home)
    (profile,) = workspace.profiles.all()
    workspace.preferences.set("pane", "domain")
    workspace.database.write(
        "UPDATE objects SET expires = ?1 + (id * 7919) % 63000000, read_at = ?1, "
        "statuses = iif(id % 3, 'clientTransferProhibited', 'ok')",
        time.time(),
    )
    workspace.database.write(
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?) "
        "INSERT INTO journal (profile_id, run, sent, clock_skew, verb, kind, target, changes, "
        "outcome, code, request) SELECT ?, '', ?, 0, 'info', 'domain', i || '.example', 0, "
        "'answered', 1000, hex(zeroblob(30)) FROM n",
        *(entries, profile.id, time.time()),
    )
    workspace.profiles.save(other := replace(profile, name="Other", id="other", host="127.0.0.2"))
    few = {f"other-{name}": Remarks() for name in names(entries // 10)}
    workspace.account(other).store.objects.add_domains(few)
    workspace.database.close()


def time_to_copy(home: Path, other: Path) -> float:
    """The least that an import can take: SQLite alone puts the finished rows into a new store."""
    started, copy = time.perf_counter(), Embedded(other / "console.sqlite3")
    copy.rows("ATTACH ? AS source", str(home / "console.sqlite3"))
    for table in ("profiles", "objects", "search_blocks", "last_imported"):
        # With a condition, or whole indexes are copied as they stand.
        copy.write(f"INSERT INTO {table} SELECT * FROM source.{table} WHERE rowid NOTNULL")
    copy.close()
    seconds = time.perf_counter() - started
    shutil.rmtree(other)
    return seconds
