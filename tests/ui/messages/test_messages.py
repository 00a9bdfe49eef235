import stat

import pytest
from PySide6.QtCore import Qt

WITH_CODE = (
    '<d:infData xmlns:d="urn:ietf:params:xml:ns:domain-1.0"><d:name>acme.test</d:name>'
    "<d:roid>D1-X</d:roid><d:clID>practice</d:clID>"
    "<d:authInfo><d:pw>code-by-mail</d:pw></d:authInfo></d:infData>"
)


def test_the_timer_looks_and_notifies_but_never_acknowledges(
    practice, sit_down, tmp_path, monkeypatch
):
    program, log = tmp_path / "notify-send", tmp_path / "notified"
    program.write_text(f'#!/bin/sh\necho "$@" > "{log}"\n')
    program.chmod(stat.S_IRWXU)
    monkeypatch.setenv("PATH", str(tmp_path))
    practice.empty_queue()
    user = sit_down(practice, poll_interval=0.1)
    practice.queue("<b>Fees</b> change")
    user.until(lambda: log.exists() and "Trial &lt;b&gt;Fees" in log.read_text())
    user.go("Messages")
    user.until(lambda: len(practice.sent('op="req"')) > 4)
    assert user.names() == ["<b>Fees</b> change"]
    assert user.field("Panes").currentItem().data(Qt.ItemDataRole.AccessibleDescriptionRole) == "1"
    assert not practice.sent('op="ack"')


def test_messages_are_read_acknowledged_searched_and_archived(user, practice):
    user.go("Messages")
    user.sees("2 more wait at the registry")
    user.select("Welcome")
    user.click("Acknowledge")
    assert (practice.queued(), len(user.rows())) == (2, 2)
    user.click("Acknowledge all")
    assert (practice.queued(), len(user.rows())) == (0, 3)
    user.click("Unread")
    assert len(user.rows()) == 1  # the second was opened by moving on to it
    user.click("Transfers")
    user.select("other-registrar asks to take over lighthouse.example. The answer is due by")
    user.menu("Manage", "Show XML")
    assert "<domain:trStatus>pending" in user.value("Reply")
    user.click("Close")
    user.click("lighthouse.example")
    user.sees("Transfer pending")
    user.go("Messages")
    user.click("Inbox")
    user.fill({"Filter": "HOLIDAYS"})
    user.select("holidays")
    user.click("Archive")
    assert user.rows() == []
    user.click("Archived")
    assert len(user.rows()) == 1


def test_automatic_acknowledgement_is_a_setting_with_its_reason(user, practice):
    user.menu("File", "Edit profile")
    user.tab("Behaviour")
    user.sees("such as your billing")
    assert not user.button("Acknowledge messages automatically").isChecked()
    user.click("Acknowledge messages automatically")
    user.click("Save")
    user.until(lambda: practice.queued() == 0)


@pytest.mark.parametrize(("approve", "outcome"), [(True, "Applied"), (False, "Not applied")])
def test_a_decision_settles_its_pending_command(user, practice, approve, outcome):
    user.click("Register")
    user.fill({"Domain name": "review-me.test"})
    user.click("Register")
    assert "pending at the registry" in user.status()
    user.go("Overview")
    user.click("Pending actions")
    assert "domain:create | review-me.test | 1001 | Pending" in user.rows()[0]
    practice.control("decide_review", *practice.control("reviews"), approve)
    user.menu("Registry", "Acknowledge all messages")
    user.click("Changes")
    assert any(f"review-me.test | 1001 | {outcome}" in row for row in user.rows())
    user.go("Domains")
    assert ("review-me.test" in user.names()) is approve


def test_a_code_in_a_message_goes_to_the_keyring(user, practice, vault):
    practice.queue("Your code", WITH_CODE)
    user.go("Messages")
    user.click("Acknowledge all")
    assert practice.queued() == 0 and "code-by-mail" in vault.entries.values()
    user.select("Your code")
    user.menu("Manage", "Show its code")
    assert user.value("Transfer code") == "code-by-mail"
    user.click("Close")


def test_without_a_keyring_the_code_is_shown_before_the_ack(user, practice, vault):
    vault.fails = True
    practice.queue("Your code", WITH_CODE)
    user.go("Messages")
    user.click("Acknowledge all")
    assert (user.value("Transfer code"), practice.queued()) == ("code-by-mail", 1)
    user.click("Cancel")
    assert practice.queued() == 1
    user.select("Your code")
    user.click("Acknowledge")
    user.click("Acknowledge")
    assert practice.queued() == 0


def test_acknowledging_moves_on_to_the_next_message(user, practice):
    user.go("Messages")
    user.select("Welcome")
    for _ in range(practice.queued() - 1):
        before = user.desk.subject.id
        user.menu("Manage", "Acknowledge")
        assert user.desk.subject.id > before and not user.desk.subject.acknowledged
    user.menu("Manage", "Acknowledge")
    assert user.desk.subject is None and practice.queued() == 0
