"""A day at each registry that the practice one does not play.

The standard practice registry stands in: a proxy announces the registry's namespaces, takes its
elements out of each command, and accepts its own commands. So this shows the forms and the frames.
"""

import re

import pytest
from lxml import etree
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from console.registries.catalogue import catalogue
from tests.support import conformance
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
}


def stand_in(start_practice, key):
    description = catalogue().find(key)
    practice = start_practice(host_attributes=description.profile.get("host_model") == "attributes")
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
    practice.assert_frames_valid = lambda: assert_valid(key, practice)
    return practice


def assert_valid(key, practice):
    if conformance.FOLDER and key in ("nl", "se", "dk", "ca"):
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
        "<command>(?!<info>)|:command", lambda frame: frames.append(frame) or reply_to(frame, 1001)
    )
    user.press("Tab")
    user.click(user.dialog.accept_button.text())
    practice.commands += frames
    return frames[0]


@pytest.mark.parametrize("key", DAYS)
def test_a_day(start_practice, sit_down, key):
    of_contact, of_domain, of_holder, of_transfer, ways = DAYS[key]
    practice, description = stand_in(start_practice, key), catalogue().find(key)
    user, tab = sit_down(practice, registry=key, poll_interval=0), description.short_name
    own = tuple(uris[0] for uris in description.namespaces.values())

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
    give(user, {"Registrant": "Front Desk", **of_domain}, tab)
    user.click("Register")
    assert user.status() == "Registered fresh.test"
    user.click("Edit")
    give(user, {"Registrant": "Acme IT Desk", **of_holder}, tab)
    user.click("Save")
    assert practice.record("fresh.test").registrant == "acme-it"
    assert sent_own("domain:update") == bool(of_holder)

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
