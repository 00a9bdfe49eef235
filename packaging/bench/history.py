"""History's queries, with one change for each domain."""

import time
from collections.abc import Callable
from pathlib import Path

from console.epp.namespaces import Kind
from console.store.history import Wanted
from console.workflows.workspace import Workspace

_FILL = """
INSERT INTO history (profile_id, at, kind, name, verb, ours, who, job, search, changes)
SELECT profile_id, ?1 - id, kind, name, 'update', id % 1000 > 0, 'desk', 1000 + id / 5000,
    name || char(10) || 'ns1.a.example' || char(10) || 'ns1.b.example',
    '[["nameservers", ["ns1.a.example"], ["ns1.b.example"], ""]]'
FROM objects WHERE kind = 'domain' ORDER BY id DESC
"""
_PAGE = 120


def measure(home: Path) -> dict[str, str]:
    workspace = Workspace(home)
    try:
        workspace.database.write(_FILL, time.time())
        history = workspace.account(workspace.profiles.all()[0]).store.history
        names = history.domains_changed_by(1001, _PAGE)
        cases: dict[str, Callable[[], object]] = {
            "Activity, first page": lambda: history.newest(Wanted(), _PAGE),
            "Activity, made elsewhere": lambda: history.newest(Wanted("elsewhere"), _PAGE),
            "Activity, hosts only": lambda: history.newest(Wanted(kind=Kind.HOST), _PAGE),
            "Activity, a text that is nowhere": lambda: history.newest(Wanted(text="zqz"), _PAGE),
            "One domain's history": lambda: history.of(Kind.DOMAIN, names[0], _PAGE),
            "What a page of a job's rows changed": lambda: history.in_job(1001, names),
        }
        return {title: _timed(case) for title, case in cases.items()}
    finally:
        workspace.database.close()


def _timed(case: Callable[[], object]) -> str:
    started = time.perf_counter()
    case()
    return f"{(time.perf_counter() - started) * 1000:,.1f} ms"
