"""“My site is down since your change”."""

import pytest
from PySide6.QtWidgets import QApplication, QScrollArea

from console.ui.activity.pane import ActivityPane
from tests.support.camera import Camera
from tests.ui.jobs.test_bulk import finish, order

NAME, SPARE = "acme.test", "spare.example.org"


def move_to_spare(user, name=NAME):
    user.open(name)
    user.click("Edit")
    user.fill({"Name servers": SPARE})
    user.click("Save")


def follow_history(user, start):
    user.click(next(line for line in user.text().splitlines() if line.startswith(start)))


def test_a_change_is_found_on_the_domains_page_and_put_back(practice, user):
    user.desk.workspace.set_own_name("Desk 2")
    held = practice.record(NAME).nameservers
    move_to_spare(user)
    user.sees(f"Name servers: {', '.join(sorted(held))} → {SPARE}", "By Desk 2")
    follow_history(user, "Changed, ")
    user.sees("Before", "After")
    user.menu("Manage", "Show its XML")
    user.click("Close")
    practice.alter(NAME, nameservers={SPARE: [], "b.dns.example.net": []})
    user.click("Put back")
    user.sees("It has changed again since", "added b.dns.example.net", f"Name servers: {SPARE} → ")
    user.click("Put back")
    assert set(practice.record(NAME).nameservers) == {*held, "b.dns.example.net"}
    assert [row.split(" | ")[2] for row in user.rows()] == ["Desk 2", "Elsewhere", "Desk 2"]


def test_a_job_is_put_back_but_for_what_has_changed_again(practice, user):
    held = practice.record(NAME).nameservers
    order(user, "Set name servers", fields={"Name servers": SPARE})
    finish(user)
    practice.alter("night-market.example", nameservers={"b.dns.example.net": []})
    user.go("Activity")
    user.select(NAME)
    user.sees("Job 1")
    user.click("Put back job")
    planned, flagged = user.rows()
    assert f"Name servers: {SPARE} → " in planned and "Changed again since" in flagged
    assert list(practice.record(NAME).nameservers) == [SPARE]
    assert finish(user) == ["Done", "Skipped"]
    assert practice.record(NAME).nameservers == held
    assert list(practice.record("night-market.example").nameservers) == ["b.dns.example.net"]


def test_activity_is_filtered_and_tells_of_codes_without_keeping_them(practice, user, home):
    user.open(NAME)
    user.menu("Manage", "Show transfer code")
    user.click("Close")
    user.menu("Manage", "Copy transfer code")
    assert (copied := QApplication.clipboard().text()) == practice.record(NAME).code
    user.menu("Manage", "New transfer code")
    user.click("Make a new code")
    user.click("Close")
    user.sees("Transfer code: replaced")
    user.click("Renew")
    user.click("Renew")
    practice.alter("hostmaster", "contact", email="new@example.org")
    user.open("hostmaster", "Contacts")
    user.press("F5")
    user.go("Activity")

    def told():
        return [row.split(" | ")[1].split(":")[0] for row in user.rows()]

    codes = ["Transfer code shown", "Transfer code copied", "Transfer code shown"]
    ours = ["Renewed. Expires", codes[0], "Transfer code", *codes[1:]]
    assert told() == ["E-mail", *ours]
    user.select("Renewed")
    user.sees("A renewal cannot be undone")
    user.click("Codes")
    assert told() == codes
    user.click("Elsewhere")
    assert told() == ["E-mail"]
    user.click("All")
    user.choose("Kind of object", "Domains")
    user.choose("Period", "24 hours")
    assert told() == ours
    user.choose("Kind of object", "Any")
    user.fill({"Filter": "NEW@example"})
    assert told() == ["E-mail"]
    stored = b"".join(file.read_bytes() for file in home.glob("*.sqlite3*"))
    assert b"copy-code" in stored
    assert copied.encode() not in stored and practice.record(NAME).code.encode() not in stored


@pytest.mark.parametrize("appearance", ["light", "dark"])
def test_gallery_of_history(practice, user, appearance):
    user.desk.workspace.set_own_name("Support")
    shoot = Camera(user, appearance)
    order(user, "Lock", "night-market.example\nacme-outlet.example")
    finish(user)
    user.open(NAME)
    user.click("Renew")
    user.click("Renew")
    user.menu("Manage", "Copy transfer code")
    move_to_spare(user)
    practice.alter(NAME, nameservers={SPARE: [], "b.dns.example.net": []})
    user.press("F5")
    for sheet in user.visible(QScrollArea):
        sheet.verticalScrollBar().setValue(sheet.verticalScrollBar().maximum())
    shoot("history")
    user.go("Activity")
    user.select(f"→ {SPARE}")
    shoot("activity", "Put back")
    shoot("put-back", "Cancel")
    user.window.resize(1024, 600)
    shoot("activity-small")
    assert user.front.findChild(ActivityPane).minimumSizeHint().width() <= 1024 - 180
