"""A refresh whose batches are written on another thread, and what goes wrong there."""

import asyncio
import sqlite3
import threading

import pytest

from console.epp.namespaces import Kind
from console.errors import StoreError
from console.safety.fetching import fetch
from console.store.jobs import RowState
from console.workflows.jobs import saving
from console.workflows.jobs.planning import plan_job
from tests.support.orders import rows_of, run_job

pytestmark = pytest.mark.local_store


@pytest.fixture(autouse=True)
def _a_batch_at_every_chance(monkeypatch):
    monkeypatch.setattr(saving, "_BATCH_SECONDS", -1)


def infos(account):
    return [entry for entry in account.store.journal.oldest_first() if entry.intent.verb == "info"]


@pytest.mark.parametrize("count", [1, 12])
def test_a_batch_that_fails_is_told_of_and_loses_nothing(
    practice, account, run, monkeypatch, count
):
    save_rows, names = account.store.jobs.save_rows, practice.control("names", "domain")[:count]

    def fail_in_a_batch(*arguments):
        if threading.current_thread().name.startswith("writer"):
            raise sqlite3.OperationalError("database or disk is full")
        save_rows(*arguments)

    job_id = run(plan_job(account, "refresh", {}, names))
    with monkeypatch.context() as patch, pytest.raises(StoreError, match="disk is full"):
        patch.setattr(account.store.jobs, "save_rows", fail_in_a_batch)
        run(run_job(account, job_id))
    assert {row.state for row in rows_of(account, job_id).values()} == {RowState.WAITING}
    assert len(infos(account)) == len(practice.sent("<info>"))
    run(run_job(account, job_id))
    assert all(account.store.objects.last_frame(Kind.DOMAIN, name) for name in names)


def test_a_later_query_stands_after_a_batch_that_was_slow_to_begin(account, run):
    recorder, may_write, is_held = account.recorder, threading.Event(), asyncio.Event()

    async def refresh_and_ask():
        loop = asyncio.get_running_loop()

        def hold():
            loop.call_soon_threadsafe(is_held.set)
            may_write.wait(20)

        account.store.database.give_way = hold
        job = asyncio.create_task(
            run_job(account, await plan_job(account, "refresh", {}, ["acme.example"]))
        )
        await is_held.wait()
        wait = recorder.batch_is_over.wait
        recorder.batch_is_over.wait = lambda seconds: (may_write.set(), wait(seconds))
        await fetch(account, Kind.DOMAIN, "acme.test")
        may_write.set()
        await job

    run(refresh_and_ask())
    assert [entry.intent.target for entry in infos(account)] == ["acme.example", "acme.test"]


def test_a_writer_that_never_rests_leaves_others_their_turn(workspace):
    database, has_begun, is_done = workspace.local, threading.Event(), threading.Event()
    long = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 300000) "
    rounds = []

    def write_on():
        while not is_done.is_set():
            with database.transaction():
                has_begun.set()
                rounds.append(database.row(f"{long} SELECT count(*) FROM n"))

    writing = database.writer.submit(write_on)
    try:
        has_begun.wait(20)
        workspace.preferences.set("theme", "dark")
    finally:
        is_done.set()
        writing.result()
    assert len(rounds) < 20
