"""The embedded practice registry, and the menu that plays its other parts."""

import pytest


@pytest.fixture
def user(start_window):
    user = start_window()
    user.click("Try the practice registry")
    user.menu("Registry", "Acknowledge all messages")
    return user


def play(user, item, which, answer):
    user.menu("Practice", item)
    user.choose("Which", which)
    user.click(answer)


def test_it_starts_with_a_portfolio_and_keeps_changes_until_it_is_reset(user, start_window):
    user.open("acme.test")
    assert len(user.rows()) == 38
    user.click("Lock")
    user.quit()
    user = start_window(practice=True)
    user.open("acme.test")
    user.press("F5")
    user.sees("Update lock")
    user.menu("Practice", "Reset the practice registry")
    user.click("Reset")
    user.open("acme.test")
    user.sees("Nothing is locked")


def test_the_other_registrar_asks_and_the_clock_approves(user):
    play(user, "The other registrar requests a transfer", "acme.example", "Request")
    user.sees("clientTransferProhibited")
    user.click("Close")
    play(user, "The other registrar requests a transfer", "acme.test", "Request")
    user.open("acme.test", "Transfers")
    user.sees("The answer is due in 5 days")
    play(user, "Move the clock", "6 days", "Move")
    user.sees("Approved by the registry")


def test_a_domain_comes_over_from_the_other_registrar(user):
    play(user, "Get a transfer code from the other registrar", "windmill", "Show code")
    code = user.value("Transfer code")
    user.click("Close")
    user.press("Ctrl+T")
    user.fill({"Name": "windmill.example", "Transfer code": code})
    user.press("Return")
    user.press("Return")
    play(user, "The other registrar answers your request", "windmill", "Approve")
    user.go("Domains")
    assert "windmill.example" in user.names()


def test_a_reviewed_change_gets_its_lock_back_after_the_decision(user):
    play(user, "Choose what is reviewed", "Every change", "Set")
    user.open("acme-outlet.example")
    user.click("Edit")
    user.choose("Registrant", "Hostmaster")
    user.click("Unlock, change and relock")
    user.sees("Change pending")
    play(user, "Choose what is reviewed", "New names", "Set")
    play(user, "Decide a pending review", "Change acme-outlet", "Deny")
    user.sees("Update lock", "Not applied", "Acme IT Desk")
