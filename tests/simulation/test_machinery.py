"""The simulation's own claims: a seed replays, and a crash is a crash."""

import asyncio
import contextlib
import os
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

from tests.simulation.machine import Loop, Process, ProcessDatabase
from tests.simulation.world import simulate


def test_a_seed_replays_exactly_here_and_in_another_process():
    runs = [simulate(seed) for seed in range(8)]
    assert [simulate(run.seed) for run in reversed(runs)] == runs[::-1]
    assert len({tuple(run.story) for run in runs}) == len(runs)
    longest = max((run for run in runs if "CRASHES" in str(run)), key=lambda run: len(run.story))
    replay = subprocess.run(
        [sys.executable, "-m", "tests.simulation", "--seed", str(longest.seed)],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"PYTHONHASHSEED": "1", "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert replay.stdout == f"{longest}\n"


@pytest.mark.parametrize("moment", ["at a write", "while it waits"])
def test_a_killed_process_writes_nothing_more_and_frees_its_locks(tmp_path, moment):
    path, process, woke = tmp_path / "store", None, []

    async def work():
        store = ProcessDatabase(path, isolation_level=None)
        store.execute("CREATE TABLE notes (text)")
        store.execute("INSERT INTO notes VALUES ('committed')")
        store.execute("BEGIN EXCLUSIVE")
        store.execute("INSERT INTO notes VALUES ('half done')")
        try:
            if moment == "at a write":
                process.effects_left = 0
                store.execute("INSERT INTO notes VALUES ('fatal')")
            await asyncio.sleep(10)
            woke.append(True)
        finally:
            store.execute("INSERT INTO notes VALUES ('last words')")
            store.execute("COMMIT")

    async def watch():
        nonlocal process
        process = Process("A")
        process.start(work()).add_done_callback(asyncio.Task.exception)
        await asyncio.sleep(5)
        process.kill()
        await asyncio.sleep(3600)

    loop = Loop()
    loop.run_until_complete(watch())
    with contextlib.closing(sqlite3.connect(path, timeout=0)) as store:
        assert store.execute("SELECT text FROM notes").fetchall() == [("committed",)]
    assert not woke
    loop.dispose()
