"""A desk in a team: one that only keeps its window open, or one that measures."""

import asyncio
import json
import os
import sys
import time

import fixtures
from PySide6.QtWidgets import QApplication
from refresh import rate_of_refresh
from window import open_list, time_filters, wait

from console.store.remarks import Remarks
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.workspace import Workspace

_READ = 10_000
_NOTE = f"By a colleague, at {time.ctime()}"


def measure(reach: str) -> dict[str, str]:
    desk, pane = open_list(reach, 1, 1)
    account, figures = desk.account, {"Team: filter": time_filters(desk, pane)}
    colleague = Workspace(desk.workspace.home)
    objects, name = colleague.account(account.profile).store.objects, pane.table.rows.rows[0].name
    objects.set_remarks(name, Remarks(_NOTE))
    started = time.perf_counter()
    wait(lambda: pane.table.rows.rows[0].remarks.note == _NOTE)
    figures["Team: a colleague's change shows after"] = f"{time.perf_counter() - started:.2f} s"

    async def refresh_twice() -> None:
        account = colleague.account(desk.account.profile)
        account.profile = fixtures.profile_for(reach, account.profile, 4, 8)
        await connect(colleague, account, TypedSecrets(fixtures.PASSWORD))
        for key in ("first", "again"):
            rate = await rate_of_refresh(account, _READ)
            figures[f"Team: refresh at 50 ms, 4 × 8, {key}"] = f"{rate:.0f}/s"

    asyncio.run(refresh_twice())  # with no window at work, as the local figure is taken
    return figures


if __name__ == "__main__":
    os.nice(19 if sys.argv[1] == "watch" else 0)  # each would have a computer of its own
    application = QApplication([])
    if sys.argv[1] == "watch":
        desk, pane = open_list(sys.argv[2], 1, 1)
        print("ready", flush=True)
        application.exec()
    print(json.dumps(measure(sys.argv[2])), flush=True)
    os._exit(0)
