"""The Overview's search for unfinished restores, among many deleted domains."""

import time
from pathlib import Path

from console.store.stages import pending_domains_in
from console.workflows.workspace import Workspace

_READING = (
    '<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response><result code="1000"/><extension>'
    '<infData xmlns="urn:ietf:params:xml:ns:rgp-1.0"><rgpStatus s="%s"/></infData>'
    f"</extension></response></epp>{' ' * 1500}"
)


def measure(home: Path) -> dict[str, str]:
    """One domain in a hundred is deleted, and one of those in five hundred is half restored."""
    workspace = Workspace(home)
    profile = workspace.profiles.named("Bench")
    deleted = "kind = 'domain' AND id % 100 = 0"
    workspace.database.write(f"UPDATE objects SET statuses = 'pendingDelete' WHERE {deleted}")
    workspace.database.write(
        "REPLACE INTO readings (id, frame) SELECT id, printf(?, iif(id % 50000, "
        f"'redemptionPeriod', 'pendingRestore')) FROM objects WHERE {deleted}",
        _READING,
    )
    started = time.perf_counter()
    found = list(pending_domains_in(workspace.database, profile.id, "pendingRestore"))
    seconds = time.perf_counter() - started
    workspace.database.close()
    return {"Overview: unfinished restores": f"{seconds * 1000:.0f} ms ({len(found)} found)"}
