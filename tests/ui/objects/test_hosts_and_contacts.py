def test_a_host_is_checked_created_changed_renamed_and_deleted(user, practice):
    user.menu("Manage", "Check availability")
    user.choose("Kind", "Host")
    user.fill({"Names": "ns3.acme.example ns1.acme.example"})
    user.press("Return")
    assert [row.split(" | ")[1] for row in user.rows()] == ["Available", "Not available"]
    user.click("Create")
    user.sees("Glue is missing")
    user.fill({"IP addresses": "192.0.2.300"})
    user.sees("is not an IPv4 or IPv6 address")
    user.fill({"IP addresses": "192.0.2.3, 2001:db8::3"})
    user.sees("192.0.2.3 (IPv4)", "2001:db8::3 (IPv6)")
    user.click("Create")
    user.click("Statuses")
    user.click("Update lock")
    user.click("Save")
    user.click("Edit")
    user.fill({"Host name": "ns4.acme.example", "IP addresses": "192.0.2.3\n192.0.2.4"})
    user.click("Unlock, change and relock")
    host = practice.record("ns4.acme.example", "host")
    assert (host.addresses, set(host.statuses)) == (
        ["192.0.2.3", "192.0.2.4"],
        {"clientUpdateProhibited"},
    )
    assert "ns3.acme.example" not in user.names()
    user.click("Delete")
    user.click("Delete")
    assert practice.record("ns4.acme.example", "host") is None
    assert "ns4.acme.example" not in user.names()


def test_needless_glue_is_explained(user):
    user.menu("Manage", "New host")
    user.fill({"Host name": "ns.example.com", "IP addresses": "192.0.2.1"})
    user.sees("Glue looks needless")
    user.click("Cancel")


def test_a_host_shows_its_domains_and_cannot_be_deleted(user):
    user.open("ns1.acme.example", "Hosts")
    user.sees("acme-tools.example", "acme.test")
    assert "linked" in user.button("Delete").toolTip()


def test_a_refused_rename_offers_a_new_host_and_repoints_the_domains(user, practice):
    practice.alter("driftwood.test", statuses={"clientUpdateProhibited": ""})
    user.open("a.dns.example.net", "Hosts")
    user.click("Edit")
    user.fill({"Host name": "c.dns.example.net"})
    user.click("Save")
    user.sees(
        "domains of other registrars use it",
        "Point driftwood.test at it",
        "Leave lighthouse.example",
    )
    user.click("Unlock, change and relock")
    moved = practice.record("driftwood.test")
    assert set(moved.nameservers) == {"b.dns.example.net", "c.dns.example.net"} and moved.statuses
    assert "a.dns.example.net" in practice.record("windmill.example").nameservers
    user.sees("c.dns.example.net", "paper-lantern.example")


def test_a_contact_with_both_forms_is_created_edited_and_deleted(user, practice):
    user.menu("Manage", "New contact")
    user.fill({"Contact ID": "laden", "Name": "Laden", "City": "Köln", "Country": "Germany"})
    user.fill({"Street": "Gäßchen 1\nHof 2", "City in ASCII": "Köln"})
    assert "takes plain ASCII, which “Köln” is not" in user.error_at("City in ASCII")
    user.fill({"City in ASCII": "Cologne", "Organisation": "Books & Co"})
    user.fill({"E-mail": "laden@example.com"})
    user.fill({"Telephone": "0221 / 4710-123", "Fax": "12"})
    user.sees("“12” is not a whole telephone number")
    user.fill({"Fax": "+44 20 7946 0000"})
    user.choose("Disclosure of address", "Published")
    user.choose("Disclosure of e-mail", "Published")
    user.click("Create")
    user.sees("Gäßchen 1", "Cologne", "+49.2214710123", "Published", "Address, E-mail")
    user.click("Edit")
    assert not user.button("Save").isEnabled()
    user.fill({"Organisation": "", "Fax": ""})
    user.click("Save")
    (update,) = practice.sent("<contact:update")
    assert "Cologne" in update and "Köln" in update and "+49.2214710123" in update
    contact = practice.record("laden", "contact")
    assert contact.postal["loc"]["org"] == ""
    assert (contact.postal["int"]["org"], list(contact.phones)) == ("", ["voice"])
    user.click("Delete")
    user.click("Delete")
    assert practice.record("laden", "contact") is None


def test_a_taken_contact_id_is_refused_and_the_form_stays(user):
    user.menu("Manage", "Check availability")
    user.choose("Kind", "Contact")
    user.fill({"Names": "free-id"})
    user.click("Check")
    user.click("Create")
    assert user.value("Contact ID") == "free-id"
    user.fill(
        {
            "Contact ID": "acme-it",
            "Name": "Desk",
            "City": "Leeds",
            "Country": "GB",
            "E-mail": "a@example.com",
        }
    )
    user.click("Create")
    user.sees("It already exists", "Choose another name")
    assert user.value("City") == "Leeds"
    user.click("Cancel")


def test_the_id_that_the_registry_assigns_is_used(user, practice):
    practice.rewrite = lambda reply: reply.replace("<contact:id>auto<", "<contact:id>old-billing<")
    user.menu("Manage", "New contact")
    user.fill(
        {
            "Contact ID": "auto",
            "Name": "Desk",
            "City": "Leeds",
            "Country": "GB",
            "E-mail": "a@example.com",
        }
    )
    user.click("Create")
    user.sees("Asked for “E-mail: a@example.com”")  # the stand-in has other details
    user.click("Close")
    assert user.desk.subject.name == "old-billing"


def test_a_contact_is_transferred_in(user, practice):
    user.menu("Manage", "Request transfer")
    user.choose("Kind", "Contact")
    user.fill(
        {"Name": "other-desk", "Transfer code": practice.record("other-desk", "contact").code}
    )
    user.click("Look up")
    user.click("Request transfer")
    practice.control("move_clock", 6)
    user.click("Refresh all")
    user.go("Contacts")
    assert "Domain Desk" in user.names()
