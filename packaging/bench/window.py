"""The real window on a store of a million: its lists, its stalls and its memory (Linux only)."""

import gc
import json
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

import fixtures
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from console.paths import home
from console.ui.desk.desk import Desk
from console.ui.domains.pane import DomainsPane
from console.ui.shell.window import Window
from console.ui.widgets.places import Place
from console.workflows.jobs.planning import plan_job
from console.workflows.jobs.running import launch
from console.workflows.profiles.connecting import TypedSecrets, connect

NEEDLES = ("e", "ka", "kalo", "zuzu", "-99999", "no such name", "example")


def wait(condition: Callable[[], object]) -> None:
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def megabytes() -> float:
    status = dict(line.split(":") for line in Path("/proc/self/status").read_text().splitlines())
    return int(status["VmRSS"].split()[0]) / 1024


def time_lists(desk: Desk, pane: DomainsPane) -> dict[str, str]:
    def took(act: Callable[[], object]) -> float:
        wait(lambda: not desk.bridge.outstanding and not desk.gathering.isActive())
        before, started = pane.table.rows.rows, time.perf_counter()
        act()
        wait(lambda: pane.table.rows.rows is not before or not desk.bridge.outstanding)
        pane.table.viewport().repaint()
        return 1000 * (time.perf_counter() - started)

    header = pane.table.horizontalHeader()
    filters = [took(partial(pane.set_filter, needle)) for needle in NEEDLES]
    took(partial(pane.narrow, every_profile=True))
    across = [took(partial(pane.set_filter, needle)) for needle in NEEDLES]
    took(partial(pane.narrow, every_profile=False))
    took(partial(pane.set_filter, ""))
    sorts = [
        took(partial(header.setSortIndicator, at, order))
        for at in (2, 1, 0)
        for order in reversed(Qt.SortOrder)
    ]
    end = took(pane.table.scrollToBottom)
    assert pane.table.rows.item(pane.table.rows.total - 1) is not None
    took(pane.table.scrollToTop)
    return {
        "Filter": f"{min(filters):.0f} to {max(filters):.0f} ms over {len(NEEDLES)} texts",
        "Filter across all profiles": f"{min(across):.0f} to {max(across):.0f} ms",
        "Sort": f"at most {max(sorts):.0f} ms",
        "Jump to the end": f"{end:.0f} ms",
    }


def watch_refresh(desk: Desk, count: int) -> dict[str, str]:
    account, ticks, memory = desk.account, [], [megabytes()]

    async def start() -> None:
        await connect(desk.workspace, account, TypedSecrets(fixtures.PASSWORD))
        await launch(account, await plan_job(account, "refresh", {}, fixtures.names(count)))

    def tick() -> None:
        ticks.append(time.perf_counter())
        if len(ticks) % 100 == 0:
            memory.append(megabytes())

    desk.bridge.run(start())
    wait(lambda: account.background.jobs)
    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    timer.start()
    wait(lambda: not account.background.jobs)
    job = account.store.jobs.all()[0]
    assert job.left == 0, job
    gaps = sorted(1000 * (later - earlier) for earlier, later in pairwise(ticks))
    early, usual = memory[len(memory) // 10 + 1], gaps[len(gaps) * 99 // 100]
    in_job = f"{early:.0f} MB after a tenth, {memory[-1]:.0f} MB at its end"
    return {
        "Stall of the GUI thread": f"longest {gaps[-1]:.0f} ms; 99th percentile {usual:.0f} ms",
        "Memory": f"{memory[0]:.0f} MB; in a job of {count:,}: {in_job}",
    }


def main(reach: str, count: int) -> None:
    application, desk = QApplication([]), Desk(home())
    profile = fixtures.profile_for(reach, desk.workspace.profiles.all()[0], 1, 16)
    window = Window(desk)
    window.show()
    gc.freeze()  # as the program does
    desk.switch_to(desk.workspace.account(profile))
    desk.go(Place("domain"))
    pane = window.pane
    assert isinstance(pane, DomainsPane)
    pulse = QTimer(application, interval=20)  # so that wait() never sleeps for good
    pulse.start()
    figures = time_lists(desk, pane) | watch_refresh(desk, count)
    print(json.dumps(figures), flush=True)
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
