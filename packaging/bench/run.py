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
from collections.abc import Iterator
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


def refresh(scratch: Path, reach: str, count: int, *pool: int) -> dict[str, float]:
    homes = [Path(tempfile.mkdtemp(dir=scratch)) for _ in range(3)]
    runs = [probe(home, "refresh.py", reach, count, *pool) for home in homes]
    return {key: statistics.median(run[key] for run in runs) for key in runs[0]}


def refreshes(scratch: Path) -> None:
    with registry(scratch, 50) as reach:
        ours, theirs = refresh(scratch, reach, 50, 1, 1), refresh(scratch, reach, 50)
        say("Refresh at 50 ms, 1 × 1", f"{ours['first']:.2f}/s; epptools {theirs['first']:.2f}")
        ours = refresh(scratch, reach, 10_000, 4, 8)
        for key in ("first", "again"):
            say(f"Refresh at 50 ms, 4 × 8, {key}", f"{ours[key]:.0f}/s, {ours[key] / 640:.0%}")
    with registry(scratch, 0) as reach:
        ours, theirs = refresh(scratch, reach, 10_000, 1, 16), refresh(scratch, reach, 10_000)
    for key in ("first", "again"):
        ratio = f"{ours[key] / theirs['first']:.2f} times epptools' {theirs['first']:.0f}"
        say(f"Refresh with no delay, 1 × 16, {key}", f"{ours[key]:.0f}/s, {ratio}")
    say("Disk for an unchanged domain", f"{ours['bytes']:.0f} B")


def imported(scratch: Path, count: int) -> Path:
    home = scratch / f"import-{count}"
    options: Any = {"env": os.environ | {"EPP_CONSOLE_HOME": str(home)}, "capture_output": True}
    fixtures.write_list(listed := scratch / "list.csv", count)
    add = ["profile", "add", "Bench", "--host", "127.0.0.1", "--client-id", "practice"]
    subprocess.run([*CONSOLE, *add], check=True, **options)
    started = time.perf_counter()
    subprocess.run([*CONSOLE, "import", "-p", "Bench", str(listed)], check=True, **options)
    say(f"Import of {count:,}", f"{time.perf_counter() - started:.1f} s")
    fixtures.age_store(home, count)
    return home


def window(scratch: Path, home: Path, job_rows: int) -> dict[str, str]:
    starts = [[probe(home, "start.py", side) for side in ("bare", "console")] for _ in range(5)]
    bare, ours = map(statistics.median, zip(*starts, strict=True))
    start = f"{ours:.2f} s; a bare window {bare:.2f} s; {ours / bare:.1f} times"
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
