import re

import pytest
from PySide6.QtCore import QDate
from PySide6.QtWidgets import QApplication, QLabel

LOCKED = "acme-outlet.example"


def updates(practice):
    return practice.sent("<update>")


def test_the_details_explain_a_domain(user):
    user.open("copper-kettle.example")
    user.sees(
        "On hold", "web and mail are down. Reason: Invoice overdue", "Studio Accounts", "Last read"
    )
    tips = " ".join(item.toolTip() for item in user.visible(QLabel))
    assert "clientHold" in tips and " UTC" in tips
    user.click("ns1.practice-dns.example")
    user.sees("192.0.2.53", "Used by")


def test_another_registrars_domain_is_looked_up_with_its_code(user, practice):
    user.menu("Manage", "Look up")
    user.fill({"Name": "orchard.test", "Transfer code": "wrong-code"})
    user.click("Look up")
    user.sees("The transfer code is wrong", "2202")
    user.fill({"Transfer code": practice.record("orchard.test").code})
    user.click("Look up")
    user.sees("Another registrar holds it: other-registrar", "other-desk", "Transfer to us")
    assert user.action("Manage", "Renew")[1] is None


def test_registering_makes_the_contact_and_the_hosts_on_the_way(user, practice):
    user.click("Register")
    user.fill({"Domain name": "new.test", "Name servers": "ns.new.test\nns.example.com"})
    user.sees("needs an IP address (glue)")
    user.fill({"Name servers": "ns.new.test 192.0.2.8\nns.example.com\nspare.example.org"})
    user.click("New registrant")
    user.fill({"Name": "New Desk", "City": "Leeds", "Country": "gb", "E-mail": "a@example.com"})
    user.click("Create")
    assert user.value("Registrant").startswith("New Desk (c-")
    code = user.value("Transfer code")
    user.click("Show XML")
    assert user.value("Commands").count("<host:create") == 2 and code not in user.value("Commands")
    user.click("Close")
    user.click("Register")
    domain = practice.record("new.test")
    assert set(domain.nameservers) == {"ns.new.test", "ns.example.com", "spare.example.org"}
    assert (domain.code, len(code)) == (code, 24)
    user.sees("New Desk", "Hosts under this domain")
    for pane, name in (("Hosts", "spare.example.org"), ("Contacts", "New Desk")):
        user.open(name, pane)
        assert not user.button("Delete").isEnabled()
        user.click("Unused")
        assert name not in user.names()


def test_a_taken_name_is_never_sent(user, practice):
    user.click("Register")
    user.fill({"Domain name": "orchard.test"})
    user.press("Return")
    user.sees("orchard.test is not available: In use.")
    assert not practice.sent("<create>")
    user.click("Cancel")


def test_a_refusal_keeps_what_was_typed_and_links_to_its_frames(user):
    user.click("Register")
    user.fill({"Domain name": "new.test", "Period": 11})
    user.click("Register")
    user.sees("against the registry's rules", "at most 10 years", "then try again")
    user.click("Show frames")
    assert 'code="2306"' in user.value("Reply")
    user.click("Close")
    assert user.value("Domain name") == "new.test"
    user.fill({"Period": 10})
    user.click("Register")
    assert user.status() == "Registered new.test"


def test_a_registry_without_contacts_or_hosts_shows_neither(start_practice, sit_down):
    practice = start_practice(thin=True, host_attributes=True)
    user = sit_down(practice)
    assert user.action("View", "Contacts")[1] is user.action("View", "Hosts")[1] is None
    user.click("Register")
    assert "Registrant" not in user.text()
    user.fill({"Domain name": "new.test", "Name servers": "ns.new.test 192.0.2.8"})
    user.click("Register")
    user.click("Edit")
    user.fill({"Name servers": "ns.new.test 192.0.2.9"})
    user.click("Save")
    assert practice.record("new.test").nameservers == {"ns.new.test": ["192.0.2.9"]}
    assert "contact-1.0" not in practice.sent("<login>")[-1]


def test_an_edit_starts_fresh_and_sends_only_the_difference(user, practice):
    user.open("acme.test")
    practice.alter("acme.test", nameservers={"ns1.acme.example": [], "b.dns.example.net": []})
    user.click("Edit")
    assert user.value("Name servers") == "ns1.acme.example\nb.dns.example.net"
    assert not user.button("Save").isEnabled()
    user.fill({"Name servers": "NS1.acme.example.\na.dns.example.net"})
    user.choose("Registrant", "Hostmaster")
    user.sees("Remove name server b.dns", "Add name server a.dns", "registrant to hostmaster")
    user.click("Save")
    (update,) = updates(practice)
    assert "ns1.acme" not in update and "domain:contact" not in update
    assert practice.record("acme.test").registrant == "hostmaster"
    user.sees("History", "Changed, ", "b.dns.example.net → a.dns.example.net")


@pytest.mark.parametrize("registrant", ["hostmaster", "no-such-desk"])
def test_a_locked_domain_is_relocked_whether_or_not_the_change_works(user, practice, registrant):
    before = practice.record(LOCKED).statuses
    user.open(LOCKED)
    user.click("Edit")
    user.fill({"Registrant": registrant})
    user.click("Unlock, change and relock")
    if registrant == "no-such-desk":
        user.sees("There is no such contact")
        user.click("Cancel")
    assert len(updates(practice)) == 3 and practice.record(LOCKED).statuses == before
    assert (practice.record(LOCKED).registrant == "hostmaster") is (registrant == "hostmaster")


def test_a_renewal_by_months_shows_the_new_date_first(user, practice):
    practice.alter("acme.test", expires=1_894_968_000.0)  # noon, 18 Jan 2030
    user.open("acme.test")
    user.press("Ctrl+R")
    user.fill({"Period": 3})
    user.choose("Unit", "months")
    user.sees("Apr 2030")
    user.press("Return")
    assert user.status().startswith("Renewed acme.test until") and "Apr 2030" in user.status()


def test_a_renewal_quotes_the_date_as_the_registry_wrote_it(user, practice):
    practice.rewrite = lambda reply: re.sub(
        "exDate>2[^<]+", "exDate>2030-03-01T00:00:00+02:00", reply
    )
    user.open("acme.test")
    user.click("Renew")
    user.click("Renew")
    assert "curExpDate>2030-03-01<" in practice.sent("<renew>")[0]
    user.click("The registry expects another expiry date")
    user.field("Date to quote").setDate(QDate(2030, 2, 28))
    user.click("Renew")
    assert "curExpDate>2030-02-28<" in practice.sent("<renew>")[1]
    user.click("Cancel")


def test_hold_with_a_reason_and_release(user, practice):
    user.open("acme.test")
    user.menu("Manage", "Put on hold")
    user.fill({"Reason": "<b>Abuse</b> & spam"})
    user.click("Put on hold")
    user.sees("Reason: <b>Abuse</b> & spam")
    user.menu("Manage", "Release from hold")
    assert practice.record("acme.test").statuses == {}


def test_the_transfer_code_is_shown_copied_cleared_and_replaced(user, practice):
    old = practice.record("acme.test").code
    user.open("acme.test")
    user.menu("Manage", "Show transfer code")
    assert user.value("Transfer code") == old
    user.click("Copy")
    user.click("Close")
    countdown = user.desk.clipboard.countdown
    assert (QApplication.clipboard().text(), countdown.isActive(), countdown.interval()) == (
        old,
        True,
        60_000,
    )
    countdown.start(0)
    user.until(lambda: QApplication.clipboard().text() == "")
    user.menu("Manage", "New transfer code")
    user.click("Make a new code")
    assert old != user.value("Transfer code") == practice.record("acme.test").code
    user.click("Close")


def test_a_code_that_cannot_be_read_back_says_what_to_do(user, practice):
    practice.alter("acme.test", code=None)
    user.open("acme.test")
    user.menu("Manage", "Copy transfer code")
    user.sees("Choose “New transfer code”")
    user.click("Close")


def test_delete_names_the_hosts_in_its_way(user, practice):
    user.open("acme.example")
    user.menu("Manage", "Delete")
    user.sees("ns1.acme.example, ns2.acme.example")
    user.click("Close")
    user.open("acme.test")
    user.menu("Manage", "Delete")
    user.press("Return")  # the focus starts on Cancel
    assert not practice.sent("<delete>")
    user.menu("Manage", "Delete")
    user.click("Delete")
    user.sees("Being deleted")


@pytest.mark.parametrize(
    ("name", "action", "status"),
    [
        ("let-it-lapse.test", "Renew", "clientRenewProhibited"),
        ("disputed-brand.example", "Edit", "serverUpdateProhibited"),
        ("northlight.example", "Delete", "clientDeleteProhibited"),
        ("lighthouse.example", "Lock", "pendingTransfer"),
    ],
)
def test_a_forbidden_action_is_disabled_and_names_the_status(user, name, action, status):
    user.open(name)
    item = user.action("Manage", action)[1]
    assert not item.isEnabled() and status in item.toolTip()


def test_the_window_stays_live_while_the_registry_is_slow(user, practice):
    user.open("acme.test")
    with practice.holding_replies():
        user.waits = False
        user.click("Lock")
        assert not user.button("Lock").isEnabled()
        user.go("Hosts")
        user.fill({"Filter": "spare"})
        user.until(lambda: user.names() == ["spare.example.org"])
        assert user.field("Working").isVisible()
    user.until(lambda: user.status() == "Locked acme.test")
