"""A registrar's day at a server that others wrote, by clicks and keys alone.

With EPP_GALLERY set, a picture of the window after each part is saved there.
"""

import os
import re
from pathlib import Path

from tests.outside.steps import (
    connect,
    fill_new_contact,
    fill_registration,
    request_transfer,
    transfer_code,
)

DIGEST = "AB" * 32
REACH = "SELECT voice, email, disclose_voice, disclose_fax, disclose_email FROM contact"
POSTAL = "SELECT name, street1, city, disclose_name_int, disclose_addr_int FROM contact_postalInfo"
NAME_SERVERS = "SELECT name FROM domain_host_map JOIN host ON host.id = host_id ORDER BY name"


def test_a_day(namingo, open_desk):
    user = connect(open_desk("leonet"))
    (login,) = (e for e in user.account.store.journal.oldest_first() if e.intent.verb == "login")
    assert "urn:ietf:params:xml:ns:epp:secure-authinfo-transfer-1.0" in login.request
    for part in (
        create_and_edit_a_contact,
        withhold_all_of_it,
        register,
        create_and_lock_hosts,
        edit_and_sign,
        renew,
        renew_in_bulk,
        delete_and_restore,
    ):
        part(user, namingo)
        assert user.dialog is None, user.text()  # such as a difference that is none
        photograph(user, part)
    other = connect(open_desk("nordregistrar"))
    for part in (ask_for_a_transfer, approve_it, acknowledge_the_message):
        part(user, other, namingo)
        photograph(user, part)
    for desk in (user, other):
        desk.go("Overview")
        for figure in ("Open transfers", "Pending actions", "Unknown outcomes"):
            assert desk.button(figure).accessibleDescription() == "0", figure


def photograph(user, part):
    if folder := os.environ.get("EPP_GALLERY"):
        Path(folder).mkdir(parents=True, exist_ok=True)
        assert user.front.grab().save(str(Path(folder) / f"outside-{part.__name__}.png"))


def years_held(namingo, name):
    query = f"SELECT year(exdate) - year(crdate) FROM domain WHERE name = '{name}'"
    return int(*namingo.holds(query))


def renewals_charged(namingo):
    return namingo.holds("SELECT domain_name, amount FROM statement WHERE command = 'renew'")


def create_and_edit_a_contact(user, namingo):
    fill_new_contact(user)
    user.choose("Disclosure of fax", "Withheld")
    user.click("Create")
    assert namingo.holds(REACH) == ["+44.1134960000 | desk@example.com | 1 | 0 | 1"]

    user.click("Edit")
    user.choose("Disclosure of telephone", "Withheld")
    user.click("Save")
    assert user.status() == "Changed the contact front-desk"
    assert namingo.holds(REACH) == ["+44.1134960000 | desk@example.com | 0 | 0 | 1"]
    user.sees("Published\nName, Organisation, Address, E-mail", "Withheld\nTelephone, Fax")

    user.click("Edit")  # it clears the numbers and publishes all that an update leaves out
    user.fill({"E-mail": "new@example.com"})
    user.click("Save")
    assert namingo.holds(REACH) == ["+44.1134960000 | new@example.com | 0 | 0 | 1"]

    user.click("Edit")  # it refuses part of a postal form
    user.fill({"City": "York"})
    user.choose("Disclosure of fax", "Published")
    user.click("Save")
    assert namingo.holds(POSTAL) == ["Front Desk | 1 High Street | York | 1 | 1"]
    assert namingo.holds(REACH) == ["+44.1134960000 | new@example.com | 0 | 1 | 1"]

    user.menu("Manage", "New transfer code")
    user.click("Make a new code")
    user.click("Close")
    assert namingo.holds(REACH) == ["+44.1134960000 | new@example.com | 0 | 1 | 1"]


def withhold_all_of_it(user, namingo):
    """Its info then has no disclose element, which by its policy would mean "all published"."""
    user.click("Edit")
    for field in ("name", "organisation", "address", "fax", "e-mail"):
        user.choose(f"Disclosure of {field}", "Withheld")
    user.click("Save")
    user.sees("Unconfirmed\nName, Organisation, Address, Telephone, Fax, E-mail")
    user.click("Edit")
    user.sees("does not confirm")
    user.fill({"E-mail": "desk@example.com"})
    user.click("Save")
    assert namingo.holds(REACH) == ["+44.1134960000 | desk@example.com | 0 | 0 | 0"]
    assert namingo.holds(POSTAL) == ["Front Desk | 1 High Street | York | 0 | 0"]


def register(user, namingo):
    fill_registration(user, "fresh.test")
    user.fill({"Name servers": "ns1.example.net\nns2.example.net", "Registrant": "nobody-here"})
    user.sees("fresh.test is available", "5.00 EUR")
    user.click("Register")
    user.sees("domain:registrant does not exist” (2303)", "Create the contact, host or parent")
    assert "spelling" not in user.text()
    user.fill({"Registrant": "front-desk"})
    user.click("Register")
    assert user.status() == "Registered fresh.test"
    assert namingo.holds(NAME_SERVERS) == ["ns1.example.net", "ns2.example.net"]
    for name in ("second.test", "third.test", "leaving.test"):
        fill_registration(user, name)
        user.click("Register")
    assert user.names() == ["fresh.test", "leaving.test", "second.test", "third.test"]
    assert namingo.holds("SELECT count(*), sum(amount) FROM statement") == ["4 | 20.00"]
    assert re.search(r"Balance 99,9\d\d\.00 EUR as of .*\d\d:\d\d", user.text())


def create_and_lock_hosts(user, namingo):
    for name in ("ns1.leaving.test", "ns1.fresh.test"):
        user.menu("Manage", "New host")
        user.fill({"Host name": name, "IP addresses": "192.0.2.7"})
        user.click("Create")
        assert user.status() == f"Created the host {name}"
    user.click("Statuses")
    user.click("Update lock")
    user.click("Save")
    user.click("Edit")
    user.fill({"IP addresses": "192.0.2.8"})
    user.click("Unlock, change and relock")
    user.sees("192.0.2.8", "Update lock")
    assert namingo.holds("SELECT addr FROM host_addr ORDER BY addr") == ["192.0.2.7", "192.0.2.8"]
    assert "clientUpdateProhibited" in namingo.holds("SELECT status FROM host_status")
    assert "Nothing is locked" not in user.text()  # though it sends "ok" too
    assert "ns1.fresh.test | 192.0.2.8 | Update lock" in user.rows()


def edit_and_sign(user, namingo):
    user.open("fresh.test")
    user.click("Edit")
    user.fill({"Name servers": "ns1.fresh.test\nns2.example.net"})
    user.click("Save")
    assert user.status() == "Changed fresh.test"
    assert namingo.holds(NAME_SERVERS) == ["ns1.fresh.test", "ns2.example.net"]

    user.menu("Manage", "DNSSEC")
    user.paste("Records to add", f"12345 13 2 {DIGEST}")
    user.click("Save")
    user.sees("DS 12345 13 2 ABAB")
    assert namingo.holds("SELECT keytag, alg, digest FROM secdns") == [f"12345 | 13 | {DIGEST}"]


def renew(user, namingo):
    user.click("Renew")
    user.fill({"Period": 2})
    assert user.value("Price") == "The registry names none"  # though it charges
    user.click("Renew")
    assert user.status().startswith("Renewed fresh.test until ")
    assert years_held(namingo, "fresh.test") == 3

    user.click("Renew")
    user.sees("It was renewed ")
    user.click("Renew")
    user.sees("Renew fresh.test again?")
    user.click("Cancel")
    user.click("Cancel")
    assert renewals_charged(namingo) == ["fresh.test | 10.00"]


def renew_in_bulk(user, namingo):
    user.menu("Manage", "New job")
    user.choose("Job", "Renew")
    user.choose("On", "A pasted list")
    user.paste("Names", "second.test\nabsent.test\nthird.test")
    user.click("Make the plan")
    user.sees("2 to do · 1 skipped")
    user.click("Start")
    user.until(lambda: not user.account.background.jobs)
    user.settle()
    assert [row.split(" | ")[1] for row in user.rows()] == ["Done", "Skipped", "Done"]
    assert years_held(namingo, "second.test") == years_held(namingo, "third.test") == 2
    assert sorted(renewals_charged(namingo)[1:]) == ["second.test | 5.00", "third.test | 5.00"]


def without_history(user):
    """The page, less the lines of its history that name past statuses."""
    return "\n".join(line for line in user.text().splitlines() if not line.startswith("Status: "))


def delete_and_restore(user, namingo):
    stage = "SELECT rgpstatus FROM domain WHERE name = 'third.test'"
    user.open("third.test")
    user.menu("Manage", "Delete")
    user.click("Delete")
    user.sees("Being deleted", "Redemption")
    assert "Being deleted" in without_history(user)
    assert namingo.holds(stage) == ["redemptionPeriod"]
    user.click("Restore")
    user.click("Restore")
    assert namingo.holds(stage) == ["pendingRestore"]
    user.fill({"Reason": "Our mistake"})
    user.click("We declare this")
    user.click("Send report")
    assert user.status() == "Restored third.test" and "Being deleted" not in without_history(user)
    assert namingo.holds(stage) == ["NULL"]


def ask_for_a_transfer(user, other, namingo):
    user.open("leaving.test")
    request_transfer(other, "Domain", "leaving.test", transfer_code(user))
    assert other.rows()[0].startswith("leaving.test | In, from leonet | in ")
    user.go("Messages")
    user.click("Look now")
    user.select("nordregistrar asks to take over leaving.test")
    assert namingo.holds("SELECT msg FROM poll") == ["Transfer requested."]


def approve_it(user, other, namingo):
    user.open("leaving.test", "Transfers")
    user.click("Approve")
    user.click("Approve")
    holders = "SELECT d.name, r.clid FROM domain d JOIN registrar r ON r.id = d.clid"
    assert "leaving.test | nordregistrar" in namingo.holds(holders)
    other.click("Refresh all")  # it sends no message of the approval
    assert other.rows()[0].endswith("Approved")
    other.go("Domains")
    assert other.names() == ["leaving.test"]
    user.go("Hosts")  # its info names no hosts under a domain
    assert "ns1.leaving.test" not in user.names() and "ns1.fresh.test" in user.names()
    user.go("Domains")
    assert "leaving.test" not in user.names()
    user.click("Not ours")
    user.select("leaving.test")
    user.sees("The registry does not show this to you")
    assert "Transfer pending" not in without_history(user) + user.rows()[0]
    assert "Registrar\nleonet" not in user.text()


def acknowledge_the_message(user, other, namingo):
    user.go("Messages")
    user.click("Acknowledge all")
    assert namingo.holds("SELECT msg FROM poll") == []
    (kept,) = user.rows()
    assert "asks to take over leaving.test" in kept and "In queue" not in kept
