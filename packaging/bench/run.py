"""The benchmark: every figure of docs/performance.md, side by side in one run.

Each side of a comparison is a process of its own, and so is the registry.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import dns_checks
import fixtures
import history
import jobs
import restores
import search
import spending

HERE = Path(__file__).parent
CONSOLE = [sys.executable, "-m", "console"]


def probe(home: Path, script: str, *arguments: object) -> Any:
    environment = os.environ | {
        "EPP_CONSOLE_HOME": str(home),
        "QT_QPA_PLATFORM": "offscreen",
        "STARTED": str(time.time()),
    }
    command = [sys.executable, str(HERE / script), *map(str, arguments)]
    return json.loads(
        subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
    )


@contextmanager
def registry(scratch: Path, latency: int) -> Iterator[str]:
    command = [sys.executable, str(HERE / "replay.py"), str(scratch / "served"), str(latency)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            yield server.stdout.readline()
        finally:
            server.terminate()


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


def say_all(figures: dict[str, str]) -> None:
    for what, figure in figures.items():
        say(what, figure)


def main(parts: list[str]) -> None:
    wanted = set(parts) or {"refresh", "dns", "window"}
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        # An installed program has its bytecode, whatever this shell says of writing it.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(scratch / "bytecode")
        if "refresh" in wanted:
            refreshes(scratch)
        if "dns" in wanted:
            say_all(dns_checks.measure())
        for count in (100_000, 1_000_000) if "window" in wanted else ():
            home = imported(scratch, count)
            say_all(window(scratch, home, count // 10))
            # Last, and search after the others: each adds to the store.
            for subject in (history, spending, jobs, restores, search):
                say_all(subject.measure(home))


if __name__ == "__main__":
    main(sys.argv[1:])
