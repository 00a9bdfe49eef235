"""Retiring a name server or a contact, and looking after a plan before it is started."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from console.store.jobs import JobState
from tests.support.camera import Camera
from tests.ui.jobs.test_bulk import TWO, finish, order

CONTROL = Qt.KeyboardModifier.ControlModifier


def replace_server(user, old, new):
    user.open(old, "Hosts")
    user.click("Replace")
    user.paste("New name server", new)
    user.click("Make the plan")


def offered():
    popup = QApplication.activePopupWidget()
    model = popup.model()
    return [model.index(row, 0).data() for row in range(model.rowCount())]


def take_first_offer(user):
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(QApplication.activePopupWidget(), key)
    user.settle()


def test_a_name_server_is_replaced_after_a_slip_is_caught(user, practice):
    replace_server(user, "ns2.acme.example", "spare.exmaple.org")
    user.sees("no host spare.exmaple.org: this job will create it. Did you mean spare.example.org?")
    user.select("acme-tools.example")
    user.click("Leave out")
    user.click("Start")
    user.sees("Is the name server spelt right?")
    user.click("Cancel")
    user.click("Use spare.example.org")
    user.sees("3 to do · 1 left out")
    assert "will create" not in user.text() and len(user.account.store.jobs.all()) == 1
    assert finish(user) == ["Done", "Left out", "Done", "Done"]
    assert list(practice.record("acme.test").nameservers) == [
        "ns1.acme.example",
        "spare.example.org",
    ]
    assert "ns2.acme.example" in practice.record("acme-tools.example").nameservers
    assert not practice.sent("<create>")
    assert "ns2.acme.example" in user.rows()[0].partition("→")[0]
    assert "spare.example.org" in user.rows()[0].partition("→")[2]
    user.click("Put back job")
    finish(user)
    assert "ns2.acme.example" in practice.record("acme.test").nameservers


def test_a_contact_is_replaced_in_all_its_roles(user, practice):
    before = practice.record("acme.test")
    user.open("Acme IT Desk", "Contacts")
    user.click("Replace")
    user.fill({"New contact": "former"})
    assert offered() == ["Former Billing Desk (old-billing)"]
    take_first_offer(user)
    user.click("Make the plan")
    assert "Done" in finish(user)
    after = practice.record("acme.test")
    assert (before.registrant, after.registrant) == ("acme-it", "old-billing")
    assert "acme-it" in str(before.contacts)
    assert sorted(map(str, after.contacts)) == sorted(
        str(contact).replace("acme-it", "old-billing") for contact in before.contacts
    )


def test_name_servers_complete_word_by_word(user):
    user.press("Ctrl+J")
    user.choose("Job", "Add name servers")
    user.fill({"Name servers": "a.dns.example.net\nNS2."})
    assert offered() == ["ns2.acme.example", "ns2.practice-dns.example"]
    take_first_offer(user)
    assert user.value("Name servers") == "a.dns.example.net\nns2.acme.example"
    assert QApplication.activePopupWidget() is None
    user.click("Cancel")


def test_the_price_follows_the_rows_that_are_left_out(practice, sit_down):
    user = sit_down(practice, environment="production")
    user.open("acme.test")
    for name in ("driftwood.test", "night-market.example"):
        user.select(name, CONTROL)
    user.press("Ctrl+R")
    assert user.value("On") == "The selection (3)"
    user.click("Make the plan")
    user.sees("36.00 USD")
    assert not user.button("Leave out").isEnabled()
    user.select("acme.test")
    user.select("driftwood.test", CONTROL)
    user.click("Leave out")
    user.sees("1 to do · 2 left out · Total price 12.00 USD")
    user.select("driftwood.test")
    user.click("Put in again")
    user.click("Start")
    user.sees("Renew: 2 domains", "will charge 24.00 USD")
    assert finish(user, "Confirm") == ["Left out", "Done", "Done"]
    assert len(practice.sent("<renew>")) == 2


def test_removing_a_plan_says_what_goes_and_asks(user):
    order(user, "Lock")
    user.select("acme.test")
    user.click("Remove job")
    user.sees("Remove job 1 (Lock, 2 domains)?", "The whole plan")
    user.click("Cancel")
    assert user.account.store.jobs.all()
    user.click("Remove job")
    user.click("Remove job")
    assert not user.account.store.jobs.all()


def test_planning_shows_its_progress_and_is_cancelled(practice, sit_down):
    user = sit_down(practice, check_batch=1)
    user.press("Ctrl+J")
    user.choose("Job", "Renew")
    practice.spoil("<info>", "stall before", skip=2)
    user.waits = False
    user.click("Make the plan")
    user.sees("Planning: 2 of 38", "Cancel job")
    assert "Pause" not in user.text()
    user.click("Cancel job")
    user.until(lambda: "planning was cancelled" in user.status())
    assert not user.account.store.jobs.all() and not user.account.background.jobs
    practice.cut_links()
    user.waits = True


def test_a_plan_that_a_crash_cut_short_says_so_and_is_made_again(user):
    jobs = user.account.store.jobs
    jobs.create("lock", {}, TWO.split(), "a-run-that-ended", 0)
    user.go("Jobs")
    user.sees("The console ended while it was making this plan")
    user.click("Plan again")
    assert [job.state for job in jobs.all()] == [JobState.PLANNED]
    assert finish(user) == ["Done", "Done"]


def test_quitting_with_an_unfinished_job_is_asked_about(user, practice):
    practice.refuse("<renew>", 2104, skip=1)
    order(user, "Renew")
    finish(user)
    user.menu("File", "Quit")
    user.sees("Quit with an unfinished job?", "Job 1 (Renew) in “Trial”: 1 of 2 to do")
    user.click("Cancel")
    assert user.window.isVisible() and user.window.isEnabled()


def test_quitting_with_a_mere_plan_is_not(user):
    order(user, "Renew")
    user.window.close()
    user.until(lambda: not user.window.isVisible())


def test_bulk_registration_takes_languages_and_tokens_and_sets_claims_aside(
    user, practice, home, vault
):
    user.press("Ctrl+J")
    user.choose("Job", "Register")
    user.click("Allocation tokens follow the names")
    assert "Language or table" not in user.text()
    user.paste("Names", "plain.test\nvip-a.test practice-token\nvip-b.test\nbrand.test\nmöwe.test")
    user.choose("Language or table", "German")
    user.click("Make the plan")
    assert "allocation token" in user.rows()[2] and "trademark is claimed" in user.rows()[3]
    assert "practice-token" in vault.entries.values()
    assert finish(user) == ["Done", "Done", "Skipped", "Skipped", "Done"]
    assert practice.record("xn--mwe-sna.test").extras["idn"] == "de"
    assert "idn" not in practice.record("plain.test").extras
    assert len(practice.sent("<create>.*practice-token")) == 1
    assert "practice-token" not in vault.entries.values()
    assert b"practice-token" not in b"".join(p.read_bytes() for p in home.glob("*.sqlite3*"))


@pytest.mark.parametrize("appearance", ["light", "dark"])
def test_gallery_of_jobs(user, appearance):
    shoot = Camera(user, appearance)
    user.open("ns2.acme.example", "Hosts")
    shoot("host-in-use", "Replace")
    user.paste("New name server", "spare.exmaple.org")
    shoot("replace-server", "Make the plan")
    user.select("acme-tools.example")
    user.click("Leave out")
    shoot("job-near-match")
    user.window.resize(1024, 600)
    shoot("job-near-match-small", "Use spare.example.org")
    finish(user)
    shoot("job-replaced-small")
    user.press("Ctrl+J")
    user.choose("Job", "Register")
    user.paste("Names", "möwe.test")
    user.fill({"Name servers": "ns"})
    shoot("job-register", "Cancel")
