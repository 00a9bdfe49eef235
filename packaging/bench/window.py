"""The real window on a store of a million: its lists, its stalls and its memory (Linux only)."""

import json
import os
import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import fixtures
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QApplication, QTableView

from console.garbage import collect_in_small_steps
from console.paths import home
from console.store.listing import Listing
from console.ui.desk.desk import Desk
from console.ui.domains.pane import DomainsPane
from console.ui.shell.window import Window
from console.ui.widgets.places import Place
from console.ui.widgets.table import Table
from console.workflows.jobs.planning import names_in, plan_job
from console.workflows.jobs.running import launch
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets

NEEDLES = ("e", "ka", "kalo", "zuzu", "-99999", "no such name", "example")
_painted = SimpleNamespace(old_rows=None, at=None)


def _paint(table: Table, event: QPaintEvent) -> None:
    QTableView.paintEvent(table, event)
    if table.rows.rows is not _painted.old_rows:
        _painted.at = _painted.at or time.perf_counter()


def wait(condition: Callable[[], object]) -> None:
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def megabytes() -> float:
    status = dict(line.split(":") for line in Path("/proc/self/status").read_text().splitlines())
    return int(status["VmRSS"].split()[0]) / 1024


def open_list(reach: str, *pool: int) -> tuple[Desk, DomainsPane]:
    Table.paintEvent = _paint  # type: ignore[method-assign, assignment]
    desk = Desk(home())
    profile = fixtures.profile_for(reach, desk.workspace.profiles.named("Bench"), *pool)
    account = desk.workspace.account(profile)
    window = Window(desk)
    window.show()
    collect_in_small_steps()  # as the program does
    QTimer(window, interval=20).start()  # so that wait() never sleeps for good
    desk.switch_to(account)
    desk.go(Place("domain"))
    pane = window.pane
    assert isinstance(pane, DomainsPane)
    wait(lambda: pane.total)
    return desk, pane


def _took(desk: Desk, pane: DomainsPane, act: Callable[[], object]) -> float:
    wait(lambda: not desk.bridge.outstanding and not desk.gathering.isActive())
    QApplication.processEvents()
    before, started, _painted.at = pane.table.rows.rows, time.perf_counter(), None
    _painted.old_rows = before
    act()
    wait(lambda: pane.table.rows.rows is not before or not desk.bridge.outstanding)
    if _painted.at is None:
        pane.repaint()
    return 1000 * ((_painted.at or time.perf_counter()) - started)


def time_filters(desk: Desk, pane: DomainsPane) -> str:
    times = [_took(desk, pane, partial(pane.set_filter, needle)) for needle in NEEDLES]
    _took(desk, pane, partial(pane.set_filter, ""))
    return ", ".join(f"{took:.0f}" for took in times) + " ms"


def time_lists(desk: Desk, pane: DomainsPane) -> dict[str, str]:
    took, header = partial(_took, desk, pane), pane.table.horizontalHeader()
    figures = {}
    for title, across in (("Filter across all profiles", True), ("Filter", False)):
        took(partial(pane.narrow, every_profile=across))
        figures[title] = time_filters(desk, pane)
    sorts = [
        took(partial(header.setSortIndicator, at, order))
        for at in (2, 1, 0)
        for order in reversed(Qt.SortOrder)
    ]
    end = took(pane.table.scrollToBottom)
    assert pane.table.rows.item(pane.table.rows.total - 1) is not None
    took(pane.table.scrollToTop)
    return figures | {"Sort": f"at most {max(sorts):.0f} ms", "Jump to the end": f"{end:.0f} ms"}


def watch_refresh(desk: Desk, count: int) -> dict[str, str]:
    account, ticks, memory, launched = desk.account, [], [megabytes()], threading.Event()

    async def start() -> None:
        await connect(desk.workspace, account, TypedSecrets(fixtures.PASSWORD))
        await launch(
            account, await plan_job(account, "refresh", {}, names_in(account, Listing(limit=count)))
        )
        launched.set()

    def tick() -> None:
        ticks.append(time.perf_counter())
        if len(ticks) % 100 == 0:
            memory.append(megabytes())

    desk.bridge.run(start())
    wait(lambda: account.background.jobs)
    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    timer.start()
    wait(lambda: launched.is_set() and not account.background.jobs)
    job = account.store.jobs.all()[0]
    assert job.left == 0, job
    gaps = sorted(1000 * (later - earlier) for earlier, later in pairwise(ticks))
    early, usual = memory[len(memory) // 10 + 1], gaps[len(gaps) * 99 // 100]
    in_job = f"{early:.0f} MB after a tenth, {memory[-1]:.0f} MB at its end"
    return {
        "Stall of the GUI thread": f"longest {gaps[-1]:.0f} ms; 99th percentile {usual:.0f} ms",
        "Memory": f"{memory[0]:.0f} MB; in a job of {count:,}: {in_job}",
    }


if __name__ == "__main__":
    application = QApplication([])
    desk, pane = open_list(sys.argv[1], 1, 16)
    print(json.dumps(time_lists(desk, pane) | watch_refresh(desk, int(sys.argv[2]))), flush=True)
    os._exit(0)
