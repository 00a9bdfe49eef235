"""Two windows side by side. One that waits for the database logs a fault, which fails a test."""

import asyncio
import os
import signal
from dataclasses import replace

import pytest

from console.epp.namespaces import Kind
from console.safety.transfer_states import query_transfer
from console.store.jobs import JobState, RowState
from console.store.journal import Outcome
from console.store.remarks import Remarks
from console.workflows.jobs.planning import plan_job
from console.workflows.jobs.running import launch, stop
from tests.support.camera import Camera
from tests.team.steps import A_YEAR, NAME, online, renewable
from tests.ui.messages.test_messages import WITH_CODE

TRANSFER = "tidal-energy.example"


@pytest.fixture
def windows(desk_of, window_of, run):
    account = run(online(first := desk_of("Sales"), NAME, TRANSFER))
    run(query_transfer(account, Kind.DOMAIN, TRANSFER))
    run(first.close())
    users = [window_of(name) for name in ("Sales", "Support")]
    for user in users:
        user.sees("Connected")
    return users


def test_joining_and_leaving_from_the_window(user, workspace, run, url, closed_port):
    run(workspace.close())
    camera = Camera(user, "light")
    user.go("Messages")
    user.menu("File", "Join a team")
    user.fill({"Database": f"postgresql://root@127.0.0.1:{closed_port}/epp", "Your name": "Sales"})
    user.click("Join")
    user.sees("cannot be reached: Connection refused")
    user.fill({"Database": url})
    camera("join-team", "Join")
    assert user.account.store.database.is_shared
    user.sees("Connected")
    user.open(NAME)
    user.menu("Manage", "Note and tags")
    user.fill({"Note": "Written in the team"})
    user.click("Save")
    user.menu("File", "Team")
    user.sees(url, "Sales")
    camera("team-status", "Close")
    user.menu("File", "Leave the team")
    camera("leave-team", "Leave")
    user.open(NAME)
    user.sees("Written in the team", "Connected")
    assert not user.account.store.database.is_shared


def test_a_colleagues_change_shows_by_itself_and_says_who(windows):
    sales, support = windows
    for user in windows:
        user.open(NAME)
    sales.menu("Manage", "Renew")
    sales.click("Renew")
    support.sees("By Sales")
    profile = replace(sales.account.profile, name="Renamed")
    sales.desk.bridge.call(lambda: sales.desk.workspace.profiles.save(profile))
    support.until(lambda: "Renamed" in support.window.windowTitle())


def test_gallery_of_a_transfer_that_is_taken_and_done(windows, practice):
    sales, support = windows
    for user in windows:
        user.go("Transfers")
        user.select(TRANSFER)
    sales.click("Mine")
    support.until(lambda: any(row.endswith("| Sales") for row in support.rows()))
    Camera(support, "light")("team-transfers")
    support.click("Cancel request")
    support.sees("Sales has taken this")
    support.click("Cancel")
    assert not practice.sent('op="cancel"')
    sales.click("My work")
    assert sales.names() == [TRANSFER]
    sales.click("Done")
    support.sees("Done by")


def test_a_message_says_whose_keyring_has_its_code(windows, practice, vault):
    sales, support = windows
    practice.empty_queue()
    practice.queue("Your code", WITH_CODE)
    sales.menu("Registry", "Acknowledge all messages")
    for key in [key for key in vault.entries if "/message/" in key[1]]:
        del vault.entries[key]  # the two windows have one keyring between them
    support.go("Messages")
    support.until(lambda: "Your code" in str(support.rows()))
    support.select("Your code")
    support.click("Mine")
    support.sees("In the keyring of Sales")
    Camera(support, "light")("team-messages")
    support.menu("Manage", "Show its code")
    support.sees("is in the keyring of Sales")
    support.click("Close")


def test_two_people_editing_one_note_lose_nothing(windows):
    sales, support = windows
    camera = Camera(sales, "light")
    for user in windows:
        user.open(NAME)
    sales.menu("Manage", "Note and tags")
    sales.fill({"Note": "Invoice is open"})
    support.account.store.objects.set_remarks(NAME, Remarks("Call on Monday", ("urgent",)))
    sales.click("Save")
    sales.sees("Someone changed this meanwhile")
    camera("team-note")
    sales.click("Save")
    support.sees("Call on Monday\nInvoice is open", "urgent")


def test_the_database_restarts_in_mid_job(windows, practice, cluster):
    (sales, support), names = windows, renewable(practice, 6)

    def stop_at_the_third(reply):
        if "renData" in reply and len(practice.sent("<renew>")) == 3:
            cluster.stop()
        return reply

    async def order(account):
        await launch(account, await plan_job(account, "renew", A_YEAR, names))

    camera, practice.rewrite = Camera(sales, "light"), stop_at_the_third
    sales.desk.bridge.run(order(sales.account))
    for user in windows:
        user.sees("The team's database cannot be reached")
    sales.go("Jobs")
    assert sales.dialog is None and len(practice.sent("<renew>")) == 3
    camera("team-cut-off")
    cluster.start()
    for user in windows:
        user.until(lambda user=user: "cannot be reached" not in user.text())
    jobs = support.account.store.jobs
    support.until(lambda: jobs.all()[0].state is JobState.DONE)
    assert jobs.all()[0].counts[RowState.DONE] == len(names) == len(practice.sent("<renew>"))


def test_a_job_that_is_cancelled_as_the_database_goes_is_not_finished(windows, practice, cluster):
    sales, names = windows[0], renewable(practice, 4)
    account = sales.account

    def cancel_and_cut(reply):
        if "renData" in reply:
            (job_id,) = account.background.jobs
            asyncio.run_coroutine_threadsafe(
                stop(account, job_id, JobState.CANCELLED), loop[0]
            ).result()
            cluster.stop()
        return reply

    async def order():
        loop.append(asyncio.get_running_loop())
        await launch(account, await plan_job(account, "renew", A_YEAR, names))

    loop, practice.rewrite = [], cancel_and_cut
    sales.desk.bridge.run(order())
    sales.sees("cannot be reached")
    cluster.start()
    sales.until(lambda: "cannot be reached" not in sales.text())
    sales.until(lambda: account.store.journal.history(Kind.DOMAIN, names[0], 1)[0].took_effect)
    assert account.store.jobs.all()[0].state is JobState.CANCELLED
    assert len(practice.sent("<renew>")) == 1


def test_when_a_desk_dies_another_settles_its_doubt_and_finishes_its_job(
    window_of, desk_of, practice, cli, monkeypatch
):
    support, names = window_of("Support"), renewable(practice, 4)
    support.sees("Connected")
    monkeypatch.setenv("EPP_CONSOLE_HOME", str(desk_of("Sales").home))

    def kill_at_the_second(reply):
        if "renData" in reply and len(practice.sent("<renew>")) == 2:
            os.kill(dying.pid, signal.SIGKILL)
            dying.wait()
        return reply

    practice.rewrite = kill_at_the_second
    order = ("renew", "-p", "Trial", "--years", 1, "--yes", "--password-stdin", *names)
    with cli(*order, stdin=practice.password + "\n", wait=False) as dying:
        store = support.account.store
        support.until(lambda: [job.state for job in store.jobs.all()] == [JobState.DONE])
    assert len(practice.sent("<renew>")) == len(names)
    renewals = [store.journal.history(Kind.DOMAIN, name, 9) for name in names]
    assert [(entry.outcome, entry.who) for (entry,) in renewals] == [
        (Outcome.APPLIED, who) for who in ("Sales", "Sales", "Support", "Support")
    ]


def test_a_window_opened_without_its_database_waits_for_it(desk_of, cluster, start_at, run):
    run((workspace := desk_of("Sales")).close())
    cluster.stop()
    user = start_at(workspace.home)
    user.sees("cannot be reached")
    assert user.dialog is None and "Connect to my registry" not in user.text()
    cluster.start()
    user.sees("Connected", "Overview")


def test_a_role_that_may_only_read_gives_a_read_only_console(windows, window_of, cluster, team):
    cluster.sql("CREATE ROLE onlooker LOGIN PASSWORD 'looks' IN ROLE pg_read_all_data")
    user = window_of("Auditor", role="onlooker")
    user.sees("no password supplied")
    user.click("Team")
    user.fill({"Password": "looks"})
    user.click("Save password")
    user.sees("Read-only")
    user.open(NAME)
    for menu, entry in (("Manage", "Renew"), ("Manage", "Note and tags"), ("Registry", "Connect")):
        assert not user.action(menu, entry)[1].isEnabled()
    user.go("Messages")
    user.select(user.names()[0])
    assert user.dialog is None and user.action("Manage", "Show XML")[1].isEnabled()
