"""The benchmark: every figure of docs/performance.md, side by side in one run.

Each side of a comparison is a process of its own, and so is the registry.
"""

import importlib
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path
from typing import Any

import dns_checks
import fixtures
import history
import jobs
import restores
import search
import spending

from console.store.team.membership import Membership

HERE = Path(__file__).parent
CONSOLE = [sys.executable, "-m", "console"]


def command(home: Path, script: str, *arguments: object) -> Any:
    environment = os.environ | {
        "EPP_CONSOLE_HOME": str(home),
        "QT_QPA_PLATFORM": "offscreen",
        "STARTED": str(time.time()),
    }
    words = [sys.executable, str(HERE / script), *map(str, arguments)]
    return {"args": words, "env": environment, "stdout": subprocess.PIPE, "text": True}


def probe(home: Path, script: str, *arguments: object) -> Any:
    return json.loads(subprocess.run(**command(home, script, *arguments), check=True).stdout)


@contextmanager
def running(home: Path, script: str, *arguments: object) -> Iterator[str]:
    """Gives the first line that it prints."""
    with subprocess.Popen(**command(home, script, *arguments)) as process:
        try:
            assert process.stdout is not None
            yield process.stdout.readline()
        finally:
            process.terminate()


def registry(scratch: Path, latency: int) -> AbstractContextManager[str]:
    return running(scratch, "replay.py", scratch / "served", latency)


def say(what: str, figure: str) -> None:
    print(f"| {what} | {figure} |", flush=True)


def refresh(scratch: Path, reach: str, count: int, *pool: int) -> Any:
    return probe(Path(tempfile.mkdtemp(dir=scratch)), "refresh.py", reach, count, *pool)


def medians(count: int, measure: Callable[[], dict[str, float]]) -> dict[str, float]:
    runs = [measure() for _ in range(count)]
    return {key: statistics.median(run[key] for run in runs) for key in runs[0]}


def beside_epptools(scratch: Path, reach: str, count: int, *pool: int) -> dict[str, float]:
    """One straight after the other, since the machine's speed drifts."""
    ours, theirs = refresh(scratch, reach, count, *pool), refresh(scratch, reach, count)["first"]
    ratios = {f"{key} ratio": ours[key] / theirs for key in ("first", "again")}
    return {**ours, **ratios, "theirs": theirs}


def refreshes(scratch: Path) -> None:
    with registry(scratch, 50) as reach:
        ours = medians(3, lambda: beside_epptools(scratch, reach, 50, 1, 1))
        say("Refresh at 50 ms, 1 × 1", f"{ours['first']:.2f}/s; epptools {ours['theirs']:.2f}")
        ours = medians(3, lambda: refresh(scratch, reach, 10_000, 4, 8))
        ours["bare client"] = probe(scratch, "bare.py", reach, 10_000, 4, 8)
        for key in ("first", "again", "bare client"):
            say(f"Refresh at 50 ms, 4 × 8, {key}", f"{ours[key]:.0f}/s, {ours[key] / 640:.1%}")
    with registry(scratch, 0) as reach:
        ours = medians(7, lambda: beside_epptools(scratch, reach, 10_000, 1, 16))
        bare = probe(scratch, "bare.py", reach, 10_000, 1, 16)
    for key in ("first", "again"):
        ratio = f"{ours[f'{key} ratio']:.2f} times epptools' {ours['theirs']:.0f}"
        say(f"Refresh with no delay, 1 × 16, {key}", f"{ours[key]:.0f}/s, {ratio}")
    say("Refresh with no delay, 1 × 16, bare client", f"{bare:.0f}/s")
    say("Disk for an unchanged domain", f"{ours['bytes']:.0f} B")


def imported(scratch: Path, count: int) -> Path:
    home = scratch / f"import-{count}"
    options: Any = {"env": os.environ | {"EPP_CONSOLE_HOME": str(home)}, "capture_output": True}
    fixtures.write_list(listed := scratch / "list.csv", count)
    add = ["profile", "add", "Bench", "--host", "127.0.0.1", "--client-id", "practice"]
    subprocess.run([*CONSOLE, *add], check=True, **options)
    started = time.perf_counter()
    subprocess.run([*CONSOLE, "import", "-p", "Bench", str(listed)], check=True, **options)
    seconds = time.perf_counter() - started
    least = fixtures.time_to_copy(home, Path(tempfile.mkdtemp(dir=scratch)))
    say(f"Import of {count:,}", f"{seconds:.1f} s; SQLite alone {least:.1f} s")
    fixtures.age_store(home, count)
    return home


def window(scratch: Path, home: Path, job_rows: int) -> dict[str, str]:
    sides = ("bare", "console", "less its imports")
    took = medians(9, lambda: {side: probe(home, "start.py", side) for side in sides})
    start = "; ".join(f"{k} {took[k]:.2f} s, {took[k] / took['bare']:.1f} times" for k in sides)
    with registry(scratch, 0) as reach:
        return {"Start to a painted list": start, **probe(home, "window.py", reach, job_rows)}


def team(scratch: Path, source: Path) -> None:
    sys.path.append(str(HERE.parents[1]))
    cluster = importlib.import_module("tests.support.postgres").Cluster("shared_buffers=1GB")
    with ExitStack() as stack:
        stack.callback(cluster.remove)
        shutil.copytree(source, home := scratch / "team")
        name, started = cluster.empty_database(), time.perf_counter()
        environment = os.environ | {"EPP_CONSOLE_HOME": str(home)}
        subprocess.run([*CONSOLE, "team", "join", cluster.url(name)], env=environment, check=True)
        say("Team: joining, with no delay", f"{time.perf_counter() - started:.0f} s")
        say_all(in_team(scratch, home, cluster.address(name)))


def in_team(scratch: Path, home: Path, address: dict[str, str]) -> Any:
    with ExitStack() as stack:
        port = stack.enter_context(running(scratch, "delay.py", address["port"], 20)).strip()
        Membership(address | {"port": port}).save(home)
        reach = stack.enter_context(registry(scratch, 50))
        for _ in range(9):
            stack.enter_context(running(home, "team.py", "watch", reach))
        return probe(home, "team.py", "measure", reach)


def say_all(figures: dict[str, str]) -> None:
    for what, figure in figures.items():
        say(what, figure)


def main(parts: list[str]) -> None:
    wanted = set(parts) or {"refresh", "dns", "window", "team"}
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        # An installed program has its bytecode, whatever this shell says of writing it.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(scratch / "bytecode")
        if "refresh" in wanted:
            refreshes(scratch)
        if "dns" in wanted:
            say_all(dns_checks.measure())
        for count in (100_000, 1_000_000) if wanted & {"window", "team"} else ():
            home = imported(scratch, count)
            if "team" in wanted and count == 1_000_000:
                team(scratch, home)
            if "window" in wanted:
                say_all(window(scratch, home, count // 10))
                # Last, and search after the others: each adds to the store.
                for subject in (history, spending, jobs, restores, search):
                    say_all(subject.measure(home))


if __name__ == "__main__":
    main(sys.argv[1:])
