"""The benchmark: every figure of docs/performance.md, side by side in one run.

Each side of a comparison is a process of its own, and so is the practice registry.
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
def sandbox(home: Path, latency: int) -> Iterator[str]:
    command = [*CONSOLE, "sandbox", "--latency", str(latency)]
    with subprocess.Popen(
        command, env=os.environ | {"EPP_CONSOLE_HOME": str(home)}, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            assert server.stdout is not None
            yield server.stdout.readline()
        finally:
            server.terminate()


def say(what: str, figure: str) -> None:
    print(f"| {what} | {figure} |", flush=True)


def refreshes(scratch: Path, served: Path) -> None:
    def rates(reach: str, count: int, *pool: int) -> tuple[float, float]:
        pairs = [
            (
                probe(Path(tempfile.mkdtemp(dir=scratch)), "refresh.py", reach, count, *pool)[
                    "rate"
                ],
                probe(scratch, "refresh.py", reach, count)["rate"],
            )
            for _ in range(3)
        ]
        return statistics.median(pair[0] for pair in pairs), statistics.median(
            pair[1] for pair in pairs
        )

    with sandbox(served, 50) as reach:
        say(
            "Refresh at 50 ms, 1 × 1",
            "{:.2f} a second; epptools {:.2f}".format(*rates(reach, 100, 1, 1)),
        )
        wide = statistics.median(
            probe(Path(tempfile.mkdtemp(dir=scratch)), "refresh.py", reach, 4000, 4, 8)["rate"]
            for _ in range(3)
        )
        say("Refresh at 50 ms, 4 × 8", f"{wide:.0f} a second, {wide / 640:.0%} of the limit")
    with sandbox(served, 0) as reach:
        say(
            "Refresh with no delay, 1 × 16",
            "{:.0f} a second; epptools {:.0f}".format(*rates(reach, 4000, 1, 16)),
        )


def imports(scratch: Path, count: int) -> Path:
    seconds = {}
    for size in (count // 10, count):
        home, environment = scratch / f"import-{size}", os.environ.copy()
        environment["EPP_CONSOLE_HOME"] = str(home)
        fixtures.write_list(scratch / "list.csv", size)
        add = ["profile", "add", "Bench", "--host", "127.0.0.1", "--client-id", "practice"]
        subprocess.run([*CONSOLE, *add], env=environment, check=True, capture_output=True)
        started = time.perf_counter()
        subprocess.run(
            [*CONSOLE, "import", "-p", "Bench", str(scratch / "list.csv")],
            env=environment,
            check=True,
            capture_output=True,
        )
        seconds[size] = time.perf_counter() - started
    say("Import", "; ".join(f"{size:,} rows in {took:.1f} s" for size, took in seconds.items()))
    return home


def window(home: Path, served: Path, job_rows: int) -> None:
    bare, ours = (
        statistics.median(probe(home, "start.py", side) for _ in range(5))
        for side in ("bare", "console")
    )
    say(
        "Start to a painted list",
        f"{ours:.2f} s; a bare window {bare:.2f} s; {ours / bare:.1f} times",
    )
    with sandbox(served, 0) as reach:
        figures = probe(home, "window.py", reach, job_rows)
    for what, figure in figures.items():
        say(what, figure)


def main(parts: list[str]) -> None:
    quick = "quick" in parts
    domains, job_rows = (1_000_000, 10_000 if quick else 100_000)
    with tempfile.TemporaryDirectory() as folder:
        scratch, served = Path(folder), Path(folder) / "served"
        # An installed program has its bytecode, whatever this shell says of writing it.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(scratch / "bytecode")
        fixtures.stock_registry(served, job_rows)
        wanted = set(parts) - {"quick"} or {"refresh", "dns", "window"}
        if "refresh" in wanted:
            refreshes(scratch, served)
        for what, figure in dns_checks.measure().items() if "dns" in wanted else ():
            say(what, figure)
        if "window" in wanted:
            home = imports(scratch, domains)
            fixtures.age_store(home, domains)
            window(home, served, job_rows)
            # Last, and search after the others: each adds to the store.
            for subject in (history, spending, jobs, restores, search):
                for what, figure in subject.measure(home).items():
                    say(what, figure)


if __name__ == "__main__":
    main(sys.argv[1:])
