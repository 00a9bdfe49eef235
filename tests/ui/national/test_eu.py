"""A day at the practice registry that plays .eu."""

import pytest

from console.epp.namespaces import Kind


@pytest.fixture
def practice(start_practice):
    return start_practice(registry="eu")


def fill_contact(user, name, role):
    user.go("Contacts")
    user.click("New contact")
    user.sees("The registry assigns it")
    user.fill({"Name": name, "City": "Gent", "Country": "Belgium", "E-mail": "desk@example.com"})
    user.sees("The registry needs “Serves as”")
    user.tab(".eu")
    user.choose("Serves as", role)
    user.choose("A natural person", "No")


def add_contact(user, name, role):
    fill_contact(user, name, role)
    user.click("Create")
    return user.desk.subject.name


def test_a_day(practice, user, home):
    user.sees("10,000.00")
    holder = add_contact(user, "Front Desk", "Registrant")
    onsite = add_contact(user, "Site Desk", "On-site contact")
    user.click("Edit")
    user.tab(".eu")
    assert "Serves as" not in user.text() and "Citizenship" not in user.text()
    user.choose("A natural person", "Yes")
    user.fill({"Citizenship": "Portugal", "Language": "Dutch"})
    assert "For example: de" in user.error_at("Language")
    user.fill({"Language": "nl"})
    user.click("Save")
    held = practice.record(onsite, "contact").extras["eu"]
    assert (held["lang"], held["countryOfCitizenship"]) == (["nl"], ["PT"])

    user.press("Ctrl+N")
    user.fill({"Domain name": "fresh.eu", "Name servers": "ns1.fresh.eu 192.0.2.7"})
    user.choose("Registrant", "Front Desk")
    user.choose("Billing contact", "Former Billing Desk")
    user.choose("On-site contact", "Site Desk")
    user.click("Register")
    assert user.status() == "Registered fresh.eu"
    registered = practice.record("fresh.eu")
    assert registered.registrant == holder and ["onsite", onsite] in registered.contacts
    user.sees("On-site contact", "Site Desk")

    user.click("Edit")
    user.choose("Registrant", "Acme IT Desk")
    user.choose("Technical contact", "Hostmaster")
    user.fill({"On-site contact": ""})
    user.fill({"Your reference": "order 17"})
    user.click("Save")
    assert user.status() == "Changed fresh.eu"
    assert practice.record("fresh.eu").contacts == [
        ["billing", "old-billing"],
        ["tech", "hostmaster"],
    ]

    user.click("Renew")
    user.click("Renew")
    assert user.status().startswith("Renewed fresh.eu until")

    user.menu("Manage", "Delete on a later day")
    user.fill({"Delete on": "1 Jan 2099"})
    user.click("Schedule")
    user.sees("To be deleted", "1 Jan 2099")
    user.click("Take back the deletion")
    user.click("Keep the domain")
    assert "delDate" not in practice.record("fresh.eu").extras["eu"]
    user.menu("Manage", "Delete")
    user.click("Delete")
    assert user.status() == "Deleted fresh.eu"
    user.sees("Being deleted")
    user.click("Take back the deletion")
    user.click("Keep the domain")
    assert practice.record("fresh.eu").deletion is None
    assert not [
        event
        for event in user.account.store.history.of(Kind.DOMAIN, "fresh.eu", 50)
        if not event.is_ours
    ]

    user.menu("Manage", "New transfer code")
    user.click("Get a code")
    code = user.value("Transfer code")
    assert code == practice.record("fresh.eu").code
    user.click("Close")
    assert not any(code.encode() in path.read_bytes() for path in home.glob("*.*"))

    name, theirs = next(iter(practice.control("others_codes").items()))
    user.press("Ctrl+T")
    user.fill({"Name": name, "Transfer code": theirs})
    for role, contact in (
        ("Registrant", "Front"),
        ("Billing contact", "Former"),
        ("Technical contact", "Hostm"),
    ):
        user.choose(role, contact)
    user.click("Look up")
    user.click("Request transfer")
    assert (practice.record(name).sponsor, practice.record(name).registrant) == ("practice", holder)

    user.go("Messages")
    user.click("Acknowledge all")
    assert "fresh.eu is deleted, and in quarantine." in user.names()
    user.menu("Registry", "The account's funds")
    user.sees("Payment: In advance", "Available: 10,000.00")
    user.click("Close")


def test_a_domain_that_another_registrar_takes_shows_under_transfers(practice, user):
    xml = "http://www.eurid.eu/xml/epp/poll-1.2"
    practice.empty_queue()
    practice.alter("acme.test", sponsor="other-registrar")
    practice.queue(
        "Transferred",
        f'<pollData xmlns="{xml}"><context>DOMAIN</context><objectType>DOMAIN</objectType>'
        "<object>acme.test</object><action>AWAY</action><code>1</code>"
        "<registrar>other-registrar</registrar></pollData>",
    )
    user.go("Messages")
    user.click("Look now")
    assert "acme.test has moved away to other-registrar." in user.names()
    user.go("Transfers")
    assert user.rows()[0].startswith("acme.test | Out, to other-registrar")


@pytest.mark.parametrize("fault", ["cut before", "cut after"])
def test_a_lost_undelete_is_judged_as_what_it_is(practice, user, short_grace, fault):
    user.open("acme.test")
    practice.spoil("domain:delete", "cut after")  # no status tells of a deletion here
    user.menu("Manage", "Delete")
    user.click("Delete")
    assert user.account.store.journal.changes_to("acme.test")[0].took_effect
    practice.spoil("domain-ext:cancel", fault)
    user.click("Take back the deletion")
    user.click("Keep the domain")
    if fault == "cut before":
        user.sees("Take back the deletion of acme.test: not applied")
        user.click("Keep the domain")
    assert user.account.store.journal.changes_to("acme.test")[0].outcome == "applied"
    assert practice.record("acme.test").deletion is None


def test_a_lost_contact_is_never_taken_for_not_created(practice, user, short_grace):
    fill_contact(user, "Front Desk", "Registrant")
    practice.spoil("contact:create", "cut after")
    user.click("Create")
    user.sees("the outcome is unknown")
    user.click("Cancel")


def test_a_read_only_profile_sends_no_info_that_makes_a_code(practice, save_profile, cli, tmp_path):
    save_profile(practice, read_only=True)
    (frame := tmp_path / "code.xml").write_text(
        '<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><info>'
        '<info xmlns="urn:ietf:params:xml:ns:domain-1.0"><name>acme.test</name></info></info>'
        '<extension><info xmlns="http://www.eurid.eu/xml/epp/authInfo-1.1"><request/></info>'
        "</extension></command></epp>"
    )
    done = cli("-p", "Trial", "--password-stdin", "send", frame, stdin=practice.password)
    assert (done.returncode, "is read-only" in done.stderr) == (2, True)
    assert not practice.sent("<request/>")
