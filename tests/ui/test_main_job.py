"""From the first start to a managed domain, by clicks and keys alone."""

import pytest

from console.epp.masking import MASK


@pytest.mark.parametrize("dialect", ["Today's EPP", "The drafts of May 2001"])
@pytest.mark.both_stores
def test_the_main_job(start_window, start_practice, vault, dialect):
    practice = start_practice(draft_2001="2001" in dialect)
    user = start_window()
    user.click("Connect to my registry")
    user.fill({"Profile name": "Trial", "Host": "127.0.0.1", "Port": practice.port})
    user.fill({"Client ID": "practice", "Password": practice.password})
    user.choose("Environment", "Test")
    user.tab("Certificates")
    files = practice.certificates
    user.fill({"Client certificate": files.client, "Private key": files.client_key})
    user.fill({"Registry's CA": files.ca})
    user.tab("Advanced")
    user.choose("Dialect", dialect)
    user.tab("Limits")
    user.fill({"Commands a second": 500})
    user.click("Save and connect")
    user.sees("Connected", "TEST")
    assert list(vault.entries.values()) == [practice.password]

    user.press("Ctrl+K")
    user.fill({"Find": "fresh.example"})
    user.press("Return")
    user.until(user.rows)
    assert user.rows()[0].startswith("fresh.example | Available")
    user.click("Close")

    user.go("Contacts")
    user.click("New contact")
    user.fill({"Contact ID": "front-desk", "Name": "Front Desk", "Street": "1 High Street"})
    user.fill({"City": "Leeds", "Country": "United Kingdom", "E-mail": "desk@example.com"})
    user.fill({"Telephone": "0113 496 0000"})
    user.click("Create")
    assert practice.record("front-desk", "contact").phones["voice"][0] == "+44.1134960000"

    user.press("Ctrl+N")
    user.fill({"Domain name": "fresh.example"})
    user.choose("Registrant", "Front Desk")
    user.click("Register")
    assert user.status() == "Registered fresh.example"
    registered = practice.record("fresh.example")
    assert registered.registrant == "front-desk"

    user.go("Hosts")
    user.click("New host")
    user.fill({"Host name": "ns1.fresh.example", "IP addresses": "192.0.2.7\n2001:DB8::7"})
    user.click("Create")
    assert practice.record("ns1.fresh.example", "host").addresses == ["192.0.2.7", "2001:db8::7"]

    user.open("fresh.example")
    user.click("Edit")
    user.fill({"Name servers": "ns1.fresh.example"})
    user.sees("Add name server ns1.fresh.example")
    user.click("Save")
    assert list(practice.record("fresh.example").nameservers) == ["ns1.fresh.example"]

    user.click("Renew")
    user.fill({"Period": 2})
    user.click("Renew")
    assert user.status().startswith("Renewed fresh.example until ")
    assert (practice.record("fresh.example").expires - registered.expires) // 86400 in (730, 731)

    user.click("Lock")
    assert "clientTransferProhibited" in practice.record("fresh.example").statuses
    user.click("Unlock")
    assert practice.record("fresh.example").statuses == {}

    practice.empty_queue()
    practice.control("request_transfer", "fresh.example")
    user.go("Messages")
    user.click("Look now")
    user.select("other-registrar asks to take over fresh.example")
    user.go("Transfers")
    user.select("fresh.example")
    user.click("Approve")
    user.click("Approve")
    assert practice.record("fresh.example").sponsor == "other-registrar"
    assert "Approved" in user.rows()[0]

    user.go("Messages")
    assert practice.queued() == 2
    user.click("Acknowledge")
    assert practice.queued() == 1
    assert ["In queue" in row for row in user.rows()] == [True, False, False]

    user.go("XML inspector")
    user.fill({"Filter": "domain:renew"})
    user.select("domain:renew | fresh.example | 1000")
    assert '<domain:period unit="y">2</domain:period>' in user.value("Request")
    assert "<domain:exDate>" in user.value("Reply")
    user.fill({"Filter": "login"})
    user.select("| login |")
    assert f"<pw>{MASK}</pw>" in user.value("Request")
    user.fill({"Filter": practice.password})
    assert user.rows() == []
