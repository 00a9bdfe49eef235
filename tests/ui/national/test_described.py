"""A day at each registry that the practice one does not play.

The standard practice registry stands in: a proxy announces the registry's namespaces, takes its
elements out of each command, and accepts its own commands. So this shows the forms and the frames.
"""

import base64
import contextlib
import re

import pytest
from lxml import etree
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from console.epp.domain import DomainCreate
from console.epp.namespaces import Kind
from console.epp.objects import Delete
from console.epp.values import AuthInfo
from console.errors import ConsoleError
from console.registries.catalogue import catalogue
from console.workflows.plans.performing import perform
from console.workflows.plans.plan import Plan, Step
from console.workflows.queries.objects import read
from tests.support import conformance
from tests.support.orders import outcomes
from tests.support.registry import reply_to

ACCEPTED = {"Accepted by": "Front Desk", "Accepted on": "1 Dec 2026"}
NEW_CONTACTS = {"Admin contact": "Hostmaster", "Technical contact": "Hostmaster"}
# What is typed for: a contact, a registration, a new holder, a transfer. Then the way out and back.
DAYS = {
    "nl": (
        {"Legal form": "Foundation"},
        NEW_CONTACTS,
        {},
        {},
        ("Delete", "Restore from quarantine"),
    ),
    "se": (
        {"Personal or company number": "[SE]555555-1111"},
        {},
        {},
        {},
        ("Delete", "Take back the cancellation"),
    ),
    "dk": (
        {"Kind of contact": "Company", "CVR or VAT number": "12345678"},
        {"Terms accepted": "now"},
        {"Terms accepted": "now"},
        {},
        ("Delete", "Restore the domain"),
    ),
    "ca": (
        {
            "Canadian presence": "Canadian citizen",
            "The holder accepts the current registrant agreement": True,
        },
        {"In WHOIS": "Private"},
        {},
        {},
        ("Delete",),
    ),
    "ch": ({}, {}, {}, {}, ("Delete",)),
    "us": (
        {"Purpose": "Business", "Tie to the US": "Foreign, and active", "Home country": "Germany"},
        {},
        {},
        {},
        ("Delete",),
    ),
    "fr": (
        {"Kind of contact": "Person", "First name": "Front"},
        NEW_CONTACTS,
        {},
        NEW_CONTACTS,
        ("Delete",),
    ),
    "be": (
        {"Serves as": "Registrant"},
        {"Billing contact": "Hostmaster"},
        {},
        {"Registrant": "#AUTO#", "Billing contact": "Hostmaster"},
        ("Delete", "Restore from quarantine"),
    ),
    "no": (
        {"Kind of contact": "Role"},
        {"Technical contact": "Hostmaster", **ACCEPTED},
        ACCEPTED,
        {},
        ("Delete",),
    ),
    "at": ({"Kind of contact": "Role"}, {}, {}, {}, ("Delete",)),
    "it": (
        {
            "May be published": "No",
            "Nationality": "Italy",
            "Kind of holder": "Natural person",
            "Tax or VAT number": "XMPLLX80A01G702X",
        },
        NEW_CONTACTS,
        {},
        {"New holder": "Front Desk", "New transfer code": "New-example-pw9"},
        ("Delete",),
    ),
    "pl": ({"A private person": "Yes"}, {}, {}, {}, ("Delete",)),
    "ee": (
        {
            "Identified by": "Personal ID code",
            "Issued in": "Estonia",
            "Number or date": "37605030299",
        },
        {"Legal document": "paper.pdf"},
        {"Legal document": "paper.pdf", "The holder has agreed": "Yes"},
        {"Legal document": "paper.pdf"},
        ("Delete",),
    ),
}
PAPER = b"%PDF the holder's signature " * 40


IETF, NASK, EIS = (
    "urn:ietf:params:xml:ns:",
    "http://www.dns.pl/nask-epp-schema/",
    "https://epp.tld.ee/schema/",
)
SWAPS = {
    "pl": {
        f"{IETF}{name}-1.0": f"{NASK}{name}-2.1" for name in ("epp", "domain", "host", "contact")
    },
    "ee": {
        f"{IETF}{name}-1.0": f"{EIS}{name}-ee-{version}.xsd"
        for name, version in (("epp", "1.0"), ("domain", "1.2"), ("contact", "1.1"))
    },
}


def swapped(frame, pairs):
    for old, new in pairs:
        frame = frame.replace(old, new)
    return frame


def in_standard(key, command):
    assert not any(uri in command for uri in SWAPS[key]), command
    command = swapped(command, map(reversed, SWAPS[key].items()))
    if key == "pl":
        return re.sub(
            "(<domain:ns>[^<]*</domain:ns>)+",
            lambda found: f"<domain:ns>{found[0].replace(':ns>', ':hostObj>')}</domain:ns>",
            command,
        )
    command = re.sub(r"(<contact:create[^>]*>)", r"\1<contact:id>EE-1</contact:id>", command)
    command = re.sub(r"</(\w+):create>", r"<\1:authInfo><\1:pw/></\1:authInfo>\g<0>", command)
    return swapped(
        command,
        [("<contact:postalInfo>", '<contact:postalInfo type="loc">'), (' verified="yes"', "")],
    )


def stand_in(start_practice, key):
    description = catalogue().find(key)
    as_attributes = description.profile.get("host_model") == "attributes"
    practice = start_practice(host_attributes=as_attributes, https=bool(description.https))
    offered = "".join(f"<extURI>{uris[0]}</extURI>" for uris in description.namespaces.values())
    kept = r"(?:rgp|secDNS)-"
    practice.rewrite = lambda reply: re.sub(
        rf"<(extURI|objURI)>(?!urn:ietf:params:xml:ns:(?:{kept}|domain|host|contact))[^<]*</\1>",
        "",
        reply,
    ).replace("<svcExtension>", f"<svcExtension>{offered}")

    def without_own_elements(command):
        root = etree.fromstring(command.encode())
        for holder in root.findall("{*}command/{*}extension"):
            holder.getparent().remove(holder)
        return etree.tostring(root, encoding="unicode")

    practice.rewrite_command = without_own_elements
    if key in SWAPS:
        announce = practice.rewrite
        practice.rewrite = lambda reply: swapped(announce(reply), SWAPS[key].items())
        practice.rewrite_command = lambda command: without_own_elements(in_standard(key, command))
    practice.assert_frames_valid = lambda: assert_valid(key, practice)
    return practice


def assert_valid(key, practice):
    if conformance.FOLDER and key in ("nl", "se", "dk", "ca", "ee"):
        for command in practice.commands:
            conformance.published_schema(key).assertValid(etree.fromstring(command.encode()))


def give(user, answers, tab=""):
    for title, answer in answers.items():
        if tab in user.tabs():
            user.tab("General")
            user.tab(tab if title not in user.text().splitlines() else "General")
        if answer is True:
            user.click(title)
        elif (
            isinstance(box := user.field(title), QComboBox)
            and box.findText(answer, Qt.MatchFlag.MatchStartsWith) >= 0
        ):
            user.choose(title, answer)
        else:
            user.fill({title: answer})


def accept_own_command(practice, user):
    """Sends the form in front. Returns the frame."""
    frames = []
    practice.answer(
        '<command>(?!<info>|<transfer op="query")|:command',
        lambda frame: frames.append(frame) or reply_to(frame, 1001),
    )
    user.press("Tab")
    user.click(user.dialog.accept_button.text())
    practice.commands += frames
    return frames[0]


@pytest.mark.parametrize("key", DAYS)
def test_a_day(start_practice, sit_down, key, tmp_path, monkeypatch, home):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "paper.pdf").write_bytes(PAPER)
    of_contact, of_domain, of_holder, of_transfer, ways = DAYS[key]
    practice, description = stand_in(start_practice, key), catalogue().find(key)
    user, tab = sit_down(practice, registry=key, poll_interval=0), description.short_name
    prefixes = description.namespaces.keys() - description.replaces.values()
    own = [description.namespaces[prefix][0] for prefix in prefixes]

    def sent_own(pattern):
        return any(uri in practice.sent(pattern)[-1] for uri in own)

    user.go("Contacts")
    user.click("New contact")
    user.fill(
        {"Name": "Front Desk", "City": "City", "Country": "Denmark", "E-mail": "a@example.com"}
    )
    user.fill({"Telephone": "20 00 00 00"})
    give(user, of_contact, tab)
    user.click("Create")
    assert user.status() == "Created the contact" and sent_own("contact:create") == bool(of_contact)
    user.click("Edit")
    user.fill({"E-mail": "b@example.com"})
    user.click("Save")
    assert user.status().startswith("Changed the contact")

    user.press("Ctrl+N")
    user.fill({"Domain name": "fresh.test"})
    user.fill({"Name servers": "a.dns.example.net b.dns.example.net"})
    give(user, {"Registrant": "Front Desk", **of_domain}, tab)
    user.click("Register")
    assert user.status() == "Registered fresh.test"
    user.click("Edit")
    give(user, {"Registrant": "Acme IT Desk", **of_holder}, tab)
    user.click("Save")
    assert practice.record("fresh.test").registrant == "acme-it"
    assert sent_own("domain:update") == bool(of_holder)
    assert ("authInfo" in practice.sent("domain:update")[-1]) == (key == "it")
    paper = base64.b64encode(PAPER)[:60]
    assert (paper.decode() in practice.sent("domain:update")[-1]) == (key == "ee")
    assert not any(paper in path.read_bytes() for path in home.glob("*.sqlite3*"))

    user.menu("Manage", "Renew")
    if absence := description.absent.get("renew"):
        user.sees(absence.says)
        user.click("Close")
        user.sees(absence.says)  # beside the domain too
    else:
        user.click("Renew")
        assert user.status().startswith("Renewed fresh.test")

    user.menu("Manage", "New transfer code")
    if "new-code" in description.absent:
        assert "fresh.test" in accept_own_command(practice, user)
    else:
        user.click("Make a new code")
    if user.dialog:
        user.click("Close")

    name, code = next(iter(practice.control("others_codes").items()))
    user.press("Ctrl+T")
    user.fill({"Name": name, "Transfer code": code})
    give(user, of_transfer)
    user.click("Look up")
    user.click("Request transfer")
    assert sent_own('op="request"') == bool(of_transfer)

    user.open("driftwood.test")
    for way in ways:
        user.menu("Manage", way)
        assert "driftwood.test" in accept_own_command(practice, user)
        assert user.dialog is None


@pytest.mark.parametrize("key", ["it", "pl", "ee"])
def test_lost_answers_are_settled_and_jobs_and_history_work(
    start_practice, sit_down, key, short_grace
):
    practice = stand_in(start_practice, key)
    user = sit_down(practice, registry=key, poll_interval=0)
    user.open("acme.test")
    user.click("Edit")
    user.fill({"Name servers": "c.dns.example.net d.dns.example.net"})
    practice.spoil("domain:update", "cut after")
    user.click("Save")
    assert "the registry confirms it" in user.status()
    user.sees("→ c.dns.example.net, d.dns.example.net")
    user.press("Ctrl+J")
    user.choose("Job", "Put on hold")
    user.choose("On", "A pasted list")
    user.fill({"Names": "acme.test"})
    user.click("Make the plan")
    user.click("Start")
    user.until(lambda: "is done" in user.status())
    assert "clientHold" in practice.record("acme.test").statuses


def test_a_no_transfer_is_asked_for_with_no_code_and_then_carried_out(start_practice, sit_down):
    practice = stand_in(start_practice, "no")
    user = sit_down(practice, registry="no", poll_interval=0)
    user.press("Ctrl+T")
    user.fill({"Name": "orchard.test"})
    user.click("Look up")
    assert "authInfo" not in accept_own_command(practice, user)
    user.menu("Registry", "Carry out a transfer")
    user.fill({"Domain name": "orchard.test", "Token": "token-1234"})
    assert 'op="execute"' in accept_own_command(practice, user)


def test_a_job_that_changes_holders_asks_for_their_acceptance(start_practice, sit_down):
    practice = stand_in(start_practice, "no")
    user = sit_down(practice, registry="no", poll_interval=0)
    user.press("Ctrl+J")
    user.choose("Job", "Set contacts")
    user.choose("On", "A pasted list")
    user.fill({"Names": "acme.test"})
    assert "Accepted by" not in user.text()
    user.fill({"Registrant": "hostmaster", **ACCEPTED})
    user.click("Make the plan")
    user.click("Start")
    user.until(lambda: "is done" in user.status())
    assert "Front Desk" in practice.sent("<domain:registrant>hostmaster")[-1]


def outcome_of_lost(practice, account, run, command, how):
    practice.spoil("domain:(create|delete)", how)
    with contextlib.suppress(ConsoleError):
        run(perform(account, Plan("Do", "Done", (Step(command),))))
    (outcome,) = outcomes(account)
    return outcome


@pytest.mark.parametrize(
    ("key", "name", "outcome"),
    [
        ("it", "xn--caff-8oa.test", "unknown"),
        ("it", "caffe.test", "not applied"),
        ("se", "xn--caff-8oa.test", "not applied"),
    ],
)
def test_an_absent_idn_proves_nothing_where_it_may_be_respelt(
    start_practice, log_in, run, short_grace, key, name, outcome
):
    practice = stand_in(start_practice, key)
    account, announce = log_in(practice, registry=key), practice.rewrite_command
    practice.rewrite_command = lambda command: announce(command).replace("caffè", "xn--caff-8oa")
    create = DomainCreate(name, auth_info=AuthInfo("Abcdef-123456x"), registrant="acme-it")
    assert outcome_of_lost(practice, account, run, create, "cut before") == outcome


def test_an_ee_deletion_is_pending_while_it_awaits_the_holder(
    start_practice, log_in, run, short_grace
):
    practice, name = stand_in(start_practice, "ee"), "driftwood.test"
    account, announce = log_in(practice, registry="ee"), practice.rewrite
    run(read(account, Kind.DOMAIN, name))
    awaiting = '</domain:roid><domain:status s="pendingDeleteConfirmation"/>'
    practice.rewrite = lambda reply: announce(reply).replace("</domain:roid>", awaiting)
    delete = Delete(Kind.DOMAIN, name)
    assert outcome_of_lost(practice, account, run, delete, "cut before") == "pending"
    practice.rewrite = announce  # the holder says no
    run(read(account, Kind.DOMAIN, name))
    assert outcomes(account) == ["not applied"]
