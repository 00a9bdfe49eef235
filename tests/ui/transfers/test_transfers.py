import pytest


def test_transfers_stand_by_deadline_and_each_side_has_its_own_buttons(user, practice):
    user.go("Transfers")
    outgoing, incoming = user.rows()
    assert outgoing.startswith("lighthouse.example | Out, to other-registrar | in ")
    assert incoming == "tidal-energy.example | In, from other-registrar | in 4 days | Pending"
    assert user.action("Manage", "Cancel request")[1] is None
    user.click("Reject")
    user.select("tidal-energy.example")
    assert user.action("Manage", "Approve transfer")[1] is None
    user.click("Cancel request")
    assert {row.split(" | ")[-1] for row in user.rows()} == {"Rejected", "Cancelled"}
    assert all("other-registrar" in row for row in user.rows())
    assert practice.record("lighthouse.example").sponsor == "practice"


def test_an_approved_transfer_takes_the_domain_and_its_hosts_away(user):
    user.open("lighthouse.example", "Transfers")
    user.click("Approve")
    user.click("Approve")
    for pane, name in (("Domains", "lighthouse.example"), ("Hosts", "ns1.lighthouse.example")):
        user.go(pane)
        assert name not in user.names()
        user.click("Not ours")
        assert name in user.names()


def test_an_old_message_does_not_reopen_a_finished_transfer(user):
    user.open("lighthouse.example", "Transfers")
    user.click("Reject")
    user.menu("Registry", "Acknowledge all messages")
    assert "Rejected" in next(row for row in user.rows() if "lighthouse" in row)


def test_a_request_shows_the_domain_first_and_ends_in_the_portfolio(user, practice):
    user.press("Ctrl+T")
    user.fill(
        {"Name": "orchard.test", "Transfer code": practice.record("orchard.test").code, "Period": 2}
    )
    user.click("Look up")
    user.sees("Held by: other-registrar", "ns1.orchard.test")
    assert not practice.sent('op="request"')
    user.click("Request transfer")
    assert 'unit="y">2<' in practice.sent('op="request"')[0]
    user.go("Overview")
    assert user.button("Pending actions").accessibleDescription() == "1"
    practice.control("answer_request", "orchard.test", True)
    user.menu("Registry", "Acknowledge all messages")
    assert user.button("Pending actions").accessibleDescription() == "0"
    user.go("Domains")
    assert "orchard.test" in user.names()
    user.go("Hosts")
    assert "ns1.orchard.test" in user.names()


def test_a_locked_domain_is_not_requested(user, practice):
    user.press("Ctrl+T")
    user.fill({"Name": "vault.example", "Transfer code": practice.record("vault.example").code})
    user.click("Look up")
    user.sees("clientTransferProhibited")
    assert not user.button("Request transfer").isEnabled()
    user.click("Cancel")


def test_an_answer_that_comes_too_late_is_explained(user, practice):
    user.open("lighthouse.example", "Transfers")
    practice.control("move_clock", 6)
    user.click("Reject")
    user.sees("No transfer is under way", "Refresh to see how it ended")
    user.click("Close")


def test_messages_that_may_hide_a_request_are_pointed_out(user):
    for pane in ("Overview", "Transfers"):
        user.go(pane)
        user.sees("2 messages still wait in the queue")
    user.menu("Registry", "Acknowledge all messages")
    assert "still wait" not in user.text()


@pytest.mark.parametrize("environment", ["test", "production"])
def test_approving_asks_once_and_shows_the_holder_of_today(practice, sit_down, environment):
    user = sit_down(practice, environment=environment)
    practice.alter("lighthouse.example", registrant="acme-it")
    practice.alter("acme-it", "contact", email="moved@example.com")
    user.open("lighthouse.example", "Transfers")
    user.click("Approve")
    assert "Acme IT Desk" in user.value("Holder") and "moved@example.com" in user.value("Holder")
    assert user.value("Goes to") == "other-registrar"
    user.press("Return")
    assert user.dialog is None and not practice.sent('op="approve"')
    user.click("Approve")
    user.click("Approve")
    assert practice.record("lighthouse.example").sponsor == "other-registrar"


def test_a_request_that_has_ended_is_not_offered_for_approval(user, practice):
    user.open("lighthouse.example", "Transfers")
    practice.alter("lighthouse.example", statuses={}, transfer=None)
    user.click("Approve")
    user.sees("is no longer open")
    user.click("Close")


def test_the_code_dialog_lifts_the_transfer_lock_alone(user, practice):
    locks = dict.fromkeys(("clientUpdateProhibited", "clientDeleteProhibited"), "")
    practice.alter("acme.test", statuses=locks | {"clientTransferProhibited": ""})
    user.open("acme.test")
    user.menu("Manage", "Show transfer code")
    user.sees("It is still locked")
    user.click("Unlock")
    assert "The transfer lock is lifted" in user.text() and "Unlock" not in user.text()
    assert user.value("Transfer code") == practice.record("acme.test").code
    assert practice.record("acme.test").statuses == locks
    user.click("Close")
    practice.alter("acme.test", statuses={"serverTransferProhibited": ""})
    user.menu("Manage", "Show transfer code")
    assert "Registry transfer lock" in user.text() and "Unlock" not in user.text()
    user.click("Close")
