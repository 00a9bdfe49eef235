"""A restore from its announcement to the renewal after it."""

import re
import time
from datetime import UTC, datetime, timedelta

import pytest

from console.i18n import day_text, moment_text
from console.store.stages import IN_STAGE

NAME, DAY = "old-campaign.example", 86_400


def reported(practice, element):
    (report,) = practice.sent('op="report"')
    return datetime.fromisoformat(re.search(f"{element}>([^<]+)", report)[1])


def pay(user, name=NAME):
    user.open(name)
    user.click("Restore")
    user.click("Restore")


def send_report(user):
    user.fill({"Reason": "Our mistake"})
    user.click("We declare this")
    user.click("Send report")


def test_the_report_is_announced_and_waits_on_the_overview_over_a_restart(
    practice, sit_down, start_window
):
    deleted = datetime.now(UTC).replace(microsecond=0) - timedelta(days=8)
    practice.alter(NAME, updated=deleted.timestamp())
    user = sit_down(practice)
    assert "Unfinished restores" not in user.text()
    user.open(NAME)
    user.click("Restore")
    user.sees("want a report", f"the deletion on {day_text(deleted)}")
    assert not practice.sent("<rgp:restore")
    user.click("Restore")
    user.click("Later")
    user.quit()
    user = start_window()
    user.go("Overview")
    user.sees("Unfinished restores", "Report due")
    user.click(NAME)
    user.click("Restore report")
    assert user.value("Deleted") == moment_text(deleted, seconds=True)
    send_report(user)
    assert reported(practice, "delTime") == deleted
    user.click("Not now")
    user.go("Overview")
    assert "Unfinished restores" not in user.text()


def test_our_own_deletion_fills_the_report_and_a_refused_one_does_not(user, practice):
    user.open("bücher.example")
    user.menu("Manage", "Delete")
    user.click("Delete")
    pay(user, "bücher.example")
    assert user.text().count("When the console sent it") == 2
    send_report(user)
    assert reported(practice, "delTime") <= reported(practice, "resTime") and user.dialog is None
    practice.refuse("<domain:delete", 2304)
    user.menu("Manage", "Delete")
    user.click("Delete")
    user.click("Cancel")
    elsewhere = {"purge_at": time.time() + DAY, "client_trid": None, "server_trid": "X-1"}
    practice.alter("xn--bcher-kva.example", statuses={"pendingDelete": ""}, deletion=elsewhere)
    user.menu("Manage", "Refresh")
    pay(user, "bücher.example")
    assert user.text().count("When the console sent it") == 1
    user.click("Later")


def test_impossible_dates_are_refused_and_the_consoles_own_are_taken(user, practice):
    pay(user)
    now = datetime.now(UTC)
    user.fill({"Deleted": day_text(now + timedelta(days=2))})
    assert "in the future" in user.error_at("Deleted")
    user.fill({"Deleted": day_text(now - timedelta(3)), "Restored": day_text(now - timedelta(4))})
    assert "before the deletion" in user.error_at("Restored")
    user.fill({"Restored": moment_text(now)})
    send_report(user)
    assert day_text(reported(practice, "delTime")) == day_text(now - timedelta(3))
    user.click("Not now")


@pytest.mark.parametrize("name", [NAME, "acme.test"])
def test_a_name_that_comes_back_expired_is_offered_its_renewal(practice, sit_down, name):
    deletion = {"purge_at": time.time() + DAY, "client_trid": None, "server_trid": "X-1"}
    state = {"statuses": {"pendingDelete": ""}, "deletion": deletion, "updated": time.time() - DAY}
    practice.alter(name, expires=time.time() - 3 * DAY, **state)
    user = sit_down(practice)
    user.open(name)
    user.click("Restore")
    user.sees("may need a renewal too")
    user.click("Restore")
    if name == NAME:
        send_report(user)
    user.sees(f"Renew {name}", "It is restored, but it expired on")
    assert not practice.sent("<domain:renew")
    user.click("Renew")
    assert practice.record(name).expires > time.time()


@pytest.mark.local_store
def test_unfinished_restores_are_found_by_index(workspace):
    plan = workspace.database.named_rows(
        f"EXPLAIN QUERY PLAN {IN_STAGE}", {"profile": "", "stage": ""}
    )
    steps = [row[3] for row in plan if re.search("objects|readings", row[3])]
    assert len(steps) == 4
    assert all(
        re.search(r"^SEARCH .*(holding=|statuses[=>]|rowid=)\?\)", step) for step in steps
    ), steps
