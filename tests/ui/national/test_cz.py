"""A day at the practice registry that plays FRED."""

import pytest
from PySide6.QtWidgets import QApplication

from console.epp.domain import DomainContact, NameServer
from console.epp.namespaces import Kind
from console.epp.results import Refused
from console.epp.sets import SetParts
from console.sandbox.seed import OTHER
from console.ui.widgets.places import Place
from console.workflows.dns.delegation import Delegations
from console.workflows.plans.performing import perform
from console.workflows.sets import plan_new_set
from console.workflows.transfers import plan_request
from tests.support.orders import outcomes
from tests.support.registry import reply_to

KEY = "a.cz. 3600 IN DNSKEY 257 3 15 ( l02Woi0iS8Aa25FQkUd9RMzZHJpBoRQwAQEX1SxZJA4= ) ; KSK"


@pytest.fixture
def practice(start_practice):
    return start_practice(registry="cz")


def new_set(user, pane, button, fields):
    user.go(pane)
    user.click(button)
    user.fill({**fields, "Technical contact": "HOSTMASTER"})
    user.click("Create")
    assert user.status() == f"Created the set {fields['ID'].upper()}"


def test_a_day(practice, user, home):
    user.sees("250,000.00")
    user.go("Contacts")
    user.click("New contact")
    user.fill({"Contact ID": "front-desk-of-the-house", "Name": "Front Desk", "City": "Brno"})
    user.fill({"Country": "Czechia", "E-mail": "desk@example.com"})
    user.sees("The registry needs a street")
    user.fill({"Street": "Hlavní 1", "Postcode": "602 00"})
    user.choose("Disclosure of e-mail", "Withheld")
    user.tab(".cz")
    user.choose("Identified by", "Passport")
    user.fill({"Number or date": "98765432", "VAT number": "CZ1234"})
    user.click("Create")
    holder = user.desk.subject.name
    assert holder == "FRONT-DESK-OF-THE-HOUSE"
    assert {"email", "ident", "vat"} <= set(practice.record(holder, "contact").disclose["fields"])
    user.click("Edit")
    user.tab(".cz")
    user.fill({"VAT number": "CZ5678"})
    user.click("Save")
    user.sees("CZ5678")
    user.go("Activity")
    user.select("CZ5678")
    user.click("Put back")
    user.click("Put back")
    extras = practice.record(holder, "contact").extras
    assert (extras["vat"][0], extras["ident"]) == ("CZ1234", ["98765432", "passport"])

    servers = "a.dns.example.net\nb.dns.example.net"
    new_set(user, "NS sets", "New name-server set", {"ID": "ns-desk", "Name servers": servers})
    new_set(user, "Key sets", "New key set", {"ID": "KEY-DESK", "Keys": KEY})
    user.press("Ctrl+N")
    user.fill({"Domain name": "fresh.cz", "Registrant": holder})
    user.fill({"Name-server set": "ns-desk", "Key set": "KEY-DESK"})
    assert "Name servers" not in user.text()
    user.click("Register")
    assert user.status() == "Registered fresh.cz"
    user.sees("NS-DESK", "b.dns.example.net", "DNSKEY 257 3 15")
    published = Delegations(user.account).present("fresh.cz")
    assert (len(published.servers), len(published.anchors)) == (2, 1)
    user.click("Renew")
    user.click("Renew")
    assert user.status().startswith("Renewed fresh.cz until")
    user.click("Edit")
    user.fill({"Registrant": "ACME-IT", "Admin contact": holder, "Key set": ""})
    user.click("Save")
    assert user.status() == "Changed fresh.cz"
    domain = practice.record("fresh.cz")
    assert (domain.registrant, domain.extras["sets"]) == ("ACME-IT", {"nsset": "NS-DESK"})
    user.sees("Key set: KEY-DESK → none")
    user.menu("Manage", "Lock")
    user.sees("sets no locks")
    user.click("Close")
    user.menu("Manage", "New transfer code")
    user.click("Make a new code")
    user.click("Close")
    user.menu("Manage", "Copy transfer code")
    assert QApplication.clipboard().text() == (code := practice.record("fresh.cz").code)
    user.menu("Manage", "Delete")
    user.sees("cannot be restored")
    user.click("Delete")
    assert practice.record("fresh.cz") is None
    stored = b"".join(path.read_bytes() for path in home.glob("*.sqlite3*"))
    assert b"CZ1234" in stored and b"98765432" not in stored and code.encode() not in stored


def test_editing_a_set_warns_and_a_lost_answer_is_settled(practice, user, short_grace):
    name = practice.record("acme.test").extras["sets"]["nsset"]
    before = list(practice.record(name, "nsset").members)
    user.open(name, "NS sets")
    user.click("Edit")
    user.sees("changes every domain that uses it")
    user.fill({"Name servers": f"{before[0]}\nnew.dns.example.net"})
    intended = Delegations(user.account).intended(user.dialog.draft())
    assert intended and all(item.servers[-1].name == "new.dns.example.net" for item in intended)
    practice.spoil("nsset:update", "cut after")
    user.click("Save")
    assert "the registry confirms it" in user.status()
    user.go("Domains")
    user.desk.go(Place(Kind.DOMAIN, "ns:new.dns.example.net"))
    user.settle()
    assert "acme.test" in user.names()
    user.go("Activity")
    user.select("new.dns.example.net")
    user.click("Put back")
    user.click("Put back")
    assert sorted(practice.record(name, "nsset").members) == sorted(before)


def test_transfers_are_done_at_once_and_told_inside_the_message(
    practice, user, log_in, run, short_grace
):
    name, code = next(iter(practice.control("others_codes").items()))
    user.press("Ctrl+T")
    user.fill({"Name": name, "Transfer code": code})
    user.click("Look up")
    user.click("Request transfer")
    assert any(name in row and "Approved" in row for row in user.rows())
    other = log_in(practice, name="Other", client_id=OTHER)
    practice.spoil("<transfer", "cut after")
    request = plan_request(Kind.DOMAIN, "acme.test", practice.record("acme.test").code, None)
    assert run(perform(other, request)).answer_lost
    user.go("Messages")
    user.click("Acknowledge all")
    rows = "\n".join(user.rows())
    assert "acme.test has moved away to other-registrar." in rows and " expires on " in rows
    user.go("Domains")
    assert name in user.names() and "acme.test" not in user.names()


def test_the_listing_fills_the_portfolio_and_a_job_sets_the_set(
    practice, save_profile, start_window
):
    save_profile(practice, connections=3)
    user = start_window()
    practice.answer("getResults", lambda command: reply_to(command, 1000), skip=1)
    user.menu("Registry", "Fetch the list of domains")
    user.sees("and gave 10")
    user.click("Close")
    user.menu("Registry", "Fetch the list of domains")
    assert len(user.names()) == len(practice.control("names", "domain")) > 10
    wanted = practice.control("names", "nsset")[-1]
    user.press("Ctrl+J")
    assert user.field("Job").findText("Set name servers") < 0
    user.choose("Job", "Set the name-server set")
    user.choose("On", "A pasted list")
    user.fill({"Names": "acme.test driftwood.test", "Name-server set": wanted})
    user.click("Make the plan")
    user.click("Start")
    user.until(lambda: "is done" in user.status())
    for name in ("acme.test", "driftwood.test"):
        assert practice.record(name).extras["sets"]["nsset"] == wanted


def edit_identity(user):
    user.open("HOSTMASTER", "Contacts")
    user.click("Edit")
    user.tab(".cz")


@pytest.fixture
def identified(user):
    edit_identity(user)
    user.choose("Identified by", "Passport")
    user.fill({"Number or date": "98765432"})
    user.click("Save")
    edit_identity(user)


def identity(practice):
    return practice.record("HOSTMASTER", "contact").extras["ident"]


def test_another_kind_of_identity_needs_its_masked_number_again(practice, user, identified):
    user.choose("Identified by", "Identity card")
    user.sees("Type “Number or date” again")
    assert not user.dialog.is_valid
    user.fill({"Number or date": "11112222", "VAT number": "CZ5678"})
    user.click("Save")
    assert identity(practice) == ["11112222", "op"]
    user.go("Activity")
    user.select("CZ5678")
    user.click("Put back")
    user.click("Put back")
    assert "vat" in practice.sent("contact:update")[-1] and identity(practice) == ["11112222", "op"]


def test_an_identity_is_removed_by_a_bare_element(practice, user, identified):
    user.click("Remove the identity")
    assert "Number or date" not in user.text()
    user.click("Save")
    assert user.status().startswith("Changed the contact") and user.dialog is None
    assert "<contact:ident/>" in practice.sent("contact:update")[-1]
    assert not any(identity(practice))


def test_a_lost_change_of_only_the_masked_number_stays_unknown(
    practice, user, identified, short_grace
):
    user.fill({"Number or date": "11112222"})
    practice.spoil("contact:update", "cut after")
    user.click("Save")
    assert outcomes(user.account)[-1] == "unknown"
    user.press("Escape")


BAD_IDS = ("NSS:MY_SET", "TWO--HYPHENS", "LAST-", "A" * 31)
SERVERS = [f"n{number}.example.net" for number in range(11)]
KEYS = [KEY.replace("257", str(flags)) for flags in range(11)]


@pytest.mark.parametrize(
    ("pane", "button", "title", "members"),
    [
        ("NS sets", "New name-server set", "Name servers", SERVERS),
        ("Key sets", "New key set", "Keys", KEYS),
    ],
)
def test_the_form_keeps_a_new_set_within_the_schema(user, pane, button, title, members):
    user.go(pane)
    user.click(button)
    user.fill({title: "\n".join(members), "Technical contact": "HOSTMASTER"})
    for name in BAD_IDS:
        user.fill({"ID": name})
        user.sees("A new ID has up to 30 characters")
    user.fill({"ID": "A" * 30})
    user.sees("A set holds at most 10.")
    user.fill({title: "\n".join(members[:10])})
    user.click("Create")
    assert user.status().startswith("Created the set")


def test_the_form_refuses_a_loose_id_for_a_new_contact(user):
    user.go("Contacts")
    user.click("New contact")
    user.fill({"Name": "Desk", "Street": "Hlavní 1", "Postcode": "602 00", "City": "Brno"})
    user.fill({"Country": "Czechia", "E-mail": "desk@example.com", "Contact ID": "CID:DESK"})
    user.sees("A new ID has up to 30 characters")
    user.click("Cancel")


def test_the_practice_registry_refuses_what_the_forms_do(practice, account, run):
    practice.expects_invalid_commands = True
    for name, count in (*((name, 2) for name in BAD_IDS), ("ELEVEN", 11)):
        servers = tuple(map(NameServer, SERVERS[:count]))
        parts = SetParts(servers, contacts=(DomainContact("tech", "HOSTMASTER"),))
        with pytest.raises(Refused, match="at most 10" if count > 10 else "A new ID"):
            run(perform(account, plan_new_set(Kind.NSSET, name, parts, "")))
