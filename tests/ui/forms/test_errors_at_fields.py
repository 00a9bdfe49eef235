"""Where in a form an error stands."""

import pytest
from PySide6.QtCore import QSize

from console.ui.forms import scroller

DOMAIN = 'xmlns:d="urn:ietf:params:xml:ns:domain-1.0"'
TOKEN = 'xmlns:t="urn:ietf:params:xml:ns:allocationToken-1.0"'
SERVERS = "ns1.practice-dns.example\nns2.practice-dns.example"


def quoting(element, reason="Not this"):
    return f"<extValue><value>{element}</value><reason>{reason}</reason></extValue>"


@pytest.fixture
def form(user):
    user.click("Register")
    user.fill({"Domain name": "bücherei.test", "Name servers": SERVERS})
    user.choose("Language or table", "German")
    user.choose("Registrant", "Acme IT Desk")
    user.choose("Technical contact", "Acme IT Desk")
    yield user
    user.click("Cancel")


def test_our_objection_stands_at_its_field_until_it_is_met(form):
    form.fill({"Name servers": "ns1.example.net 300.1.1.1"})
    assert "is not an IPv4 or IPv6 address" in form.error_at("Name servers")
    assert form.text().count("is not an IPv4") == 1
    form.fill({"Name servers": "ns1.bücherei.test"})
    assert "needs an IP address" in form.error_at("Name servers")
    form.fill({"Name servers": SERVERS, "Domain name": "acme.test"})
    assert form.error_at("Name servers") == ""
    assert "is not available" in form.error_at("Domain name")


def test_the_foot_leads_to_an_objection_behind_a_tab(form):
    form.tab("More")
    form.fill({"DNSSEC records": "nonsense"})
    objection = form.error_at("DNSSEC records")
    form.tab("General")
    assert objection and objection in form.text()
    form.click("Show the field")
    assert form.dialog.focusWidget() is form.field("DNSSEC records")


def test_a_refusal_stands_at_what_it_names(form, practice):
    cases = {
        "Technical contact": quoting(f'<d:contact {DOMAIN} type="tech">acme-it</d:contact>'),
        "Period": quoting(f'<d:period {DOMAIN} unit="y">1</d:period>'),
        "Admin contact": f'<value><d:contact {DOMAIN} type="admin"/></value>',
        "Name servers": quoting("<undef/>", "We cannot reach NS2.practice-dns.example."),
        "Domain name": quoting("<undef/>", "xn--bcherei-n2a.test is blocked"),
        "Registrant": quoting("<undef/>", "Bad domain:registrant"),
        "Allocation token": quoting(f"<t:allocationToken {TOKEN}/>"),  # behind a tab
    }
    for field, detail in cases.items():
        practice.refuse("<domain:create", 2306, detail)
        form.click("Register")
        assert "(2306)" in form.error_at(field), field
        assert form.text().count("(2306)") == 1 and "Show frames" in form.text()


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        (2306, "Not today"),
        (2306, "acme-it may not use ns1.practice-dns.example"),
        (2104, "No credit for xn--bcherei-n2a.test"),
    ],
)
def test_a_refusal_of_no_one_field_stays_at_the_foot(form, practice, code, reason):
    practice.refuse("<domain:create", code, quoting("<undef/>", reason))
    form.click("Register")
    assert form.dialog.error.isVisible() and reason in form.text()


def test_a_long_refusal_takes_only_the_height_of_its_lines(user):
    user.menu("Manage", "New host")
    user.fill({"Host name": "ns3.orchard.test", "IP addresses": "192.0.2.9"})
    height = user.dialog.height()
    user.click("Create")
    assert "Another registrar holds" in user.error_at("Host name")
    assert user.dialog.height() < height + 100
    user.click("Cancel")


def test_on_a_low_screen_the_form_scrolls_to_the_field(user, practice, monkeypatch):
    monkeypatch.setattr(scroller, "room_for", lambda dialog: QSize(1008, 330))
    user.open("acme.test")
    user.click("Edit")
    user.fill({"Billing contact": "nobody-here"})
    user.field("Name servers").setFocus()
    assert user.field("Billing contact").visibleRegion().isEmpty()
    user.click("Save")
    assert "There is no such contact" in user.error_at("Billing contact")
    user.until(lambda: not user.field("Billing contact").visibleRegion().isEmpty())
    assert user.dialog.height() == 330
    user.click("Cancel")


def test_the_forms_of_a_profile_have_their_errors_at_their_fields(user):
    user.menu("File", "Edit profile")
    user.fill({"Client ID": "ab"})
    assert "3 to 16 characters" in user.error_at("Client ID")
    user.click("Cancel")
    user.go("Registry")
    user.click("Change password")
    user.fill({"New password": "first-one", "Once more": "second-one"})
    assert user.error_at("Once more") == "The two do not match."
    user.click("Cancel")
