"""What the window says at registries that behave unlike ours."""

import re

from tests.support.orders import rewrite

RFC_9154 = "urn:ietf:params:xml:ns:epp:secure-authinfo-transfer-1.0"


def test_a_second_renewal_is_asked_about(user, practice):
    user.open("acme.test")
    for _ in range(2):
        user.click("Renew")
        user.click("Renew")
    user.sees("Renew acme.test again?", "It was renewed")
    assert len(practice.sent("<renew>")) == 1
    user.click("Renew again")
    assert len(practice.sent("<renew>")) == 2


def test_a_change_that_the_registry_accepts_and_ignores_is_told(user, practice):
    practice.refuse("<update>", 1000)
    user.open("acme.test")
    user.menu("Manage", "Put on hold")
    user.click("Put on hold")
    user.sees("The result is not what was asked", "Asked for “Status: On hold”")
    user.click("Close")
    assert user.status() == "Put acme.test on hold, but not as asked"


def test_so_is_what_it_changes_unasked(user, practice):
    user.open("acme-it", "Contacts")
    user.click("Edit")
    user.fill({"E-mail": "new@example.com"})
    rewrite(practice, "<contact:city>[^<]*", "<contact:city>Elsewhere")
    user.click("Save")
    user.sees("This changed too, unasked: Address", "Elsewhere")
    user.click("Close")


def test_a_domain_that_has_left_is_not_shown_as_ours(user, practice):
    user.open("acme.example")
    for name, kind in (("acme.example", "domain"), ("ns1.acme.example", "host")):
        practice.alter(name, kind, sponsor="other-registrar")
    practice.refuse("<info>", 2201)
    user.press("F5")
    user.click("Close")
    user.click("Not ours")
    user.select("acme.example")
    user.sees("how it was last seen")
    assert "Not shown to us" in user.rows()[0] and "Registrar\npractice" not in user.text()
    user.go("Hosts")
    assert "ns1.acme.example" not in user.names()


def test_no_sponsor_is_not_another_registrar(user, practice):
    rewrite(practice, "<domain:clID>[^>]*>", "")
    user.open("acme.test")
    user.press("F5")
    assert "Another registrar" not in user.text() and user.button("Renew").isEnabled()


def test_ok_does_not_stand_beside_a_lock(user, practice):
    rewrite(practice, "(<domain:status )", r'<domain:status s="ok"/>\1')
    user.open("acme-outlet.example")
    user.press("F5")
    user.sees("Update lock")
    assert "Nothing is locked" not in user.text()


def test_the_credit_has_its_time_and_does_not_turn_into_the_balance(user):
    user.open("acme.test")
    before = re.search(r"Available credit ([\d,.]+) as of \d", user.text())[1]
    user.click("Renew")
    user.click("Renew")
    assert re.search(r"Available credit ([\d,.]+) as of \d", user.text())[1] != before


def test_the_register_form_shows_why_its_check_was_refused(user, practice):
    for _ in range(9):
        practice.refuse("<check>", 2005, "<value><why xmlns='urn:x'>Too deep</why></value>")
    user.press("Ctrl+N")
    user.fill({"Domain name": "too.deep.test"})
    user.until(lambda: "Check too.deep.test: A value is not in the right form" in user.text())
    user.click("Cancel")


def test_the_check_window_answers_the_names_beside_a_refused_one(user, practice):
    for _ in range(9):
        practice.refuse("too.deep", 2005)
    user.menu("Manage", "Check availability")
    user.fill({"Names": "a.test too.deep.test gold.test"})
    user.click("Check")
    assert [row.split(" | ")[1] for row in user.rows()] == ["Available", "No answer", "Available"]
    user.click("Close")


def test_secure_transfer_codes_are_announced_where_offered(practice, log_in):
    offer = f"<svcExtension><extURI>{RFC_9154}</extURI>"
    rewrite(practice, "<svcExtension>", offer, only="greeting")
    log_in(practice)
    assert practice.sent(f"<login>.*{RFC_9154}")
