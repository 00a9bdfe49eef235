import base64
from datetime import UTC, datetime, timedelta

import pytest
from PySide6.QtWidgets import QCheckBox

from console.extensions.change_poll import wire as change_poll
from console.extensions.fee.wire import VERSIONS
from console.extensions.idn.wire import TABLE_URI
from console.sandbox.extending import practised

KEY = base64.b64encode(bytes(range(64))).decode()


def register(user, name):
    user.click("Register")
    user.fill({"Domain name": name})


def test_a_domain_is_signed_and_unsigned(user, practice):
    user.open("acme.test")
    user.menu("Manage", "DNSSEC")
    user.paste("Records to add", f"acme.test. 300 IN DNSKEY 257 3 13 {KEY}\n7 5 1 {'AB' * 20}")
    user.sees("RSA/SHA-1 is weak")
    user.click("Save")
    user.sees("DS 7 5 1 ABAB", " 13 2 ")
    user.menu("Manage", "DNSSEC")
    for box in [item.text() for item in user.visible(QCheckBox)]:
        assert "last record" not in user.text()
        user.click(box.rstrip("…"))
    user.sees("This removes the last record")
    user.click("Save")
    assert practice.record("acme.test").extras["dnssec"] == {}


@pytest.mark.parametrize("name", ["old-campaign.example", "bücher.example", "acme.test"])
def test_a_restore_with_a_report_where_one_is_wanted(user, practice, name):
    user.open(name)
    if name != "old-campaign.example":
        user.menu("Manage", "Delete")
        user.click("Delete")
    user.sees("Redemption", "can still be restored")
    user.click("Restore")
    assert user.value("Price") == "40.00 USD"
    user.click("Restore")
    if name != "acme.test":
        assert "deleted" in user.value("Now") and "deleted" not in user.value("Before deletion")
        assert ("OK" in user.value("Before deletion")) == (name == "bücher.example")
        user.fill({"Reason": "Our mistake", "Deleted": "2026-01-02 10:00"})
        user.click("We declare this")
        user.click("Send report")
        if name == "old-campaign.example":  # it has expired
            user.click("Not now")
        user.menu("Registry", "Acknowledge all messages")
        user.open(f"The restore of {name} needs its report by", "Messages")
    else:
        assert user.status() == "Restored acme.test" and "Not applied" not in user.text()
    assert practice.record(name.encode("idna").decode()).deletion is None


@pytest.mark.parametrize("version", ["1.0", "0.23", "0.12", "0.11", "0.6"])
def test_a_premium_name_is_bought_at_the_price_shown(practice, sit_down, version):
    user = sit_down(practice, fee_version=version, environment="production")
    user.menu("Manage", "Check availability")
    user.fill({"Names": "gold.test plain.test"})
    user.click("Check")
    assert user.rows() == [
        "gold.test | Available | 250.00 USD | Premium",
        "plain.test | Available | 12.00 USD | ",
    ]
    user.click("Register")
    user.fill({"Period": 2})
    assert user.value("Price") == "500.00 USD, a premium name"
    user.tab("More")
    user.paste("DNSSEC records", f"257 3 13 {KEY}")
    user.click("Register")
    user.sees("will charge 500.00 USD")
    user.click("Confirm")
    (create,) = practice.sent("<create>")
    assert all(
        part in create for part in (VERSIONS[version], ">500.00<", "dsData", "subProduct>TEST<")
    )
    user.sees(", 500.00 USD", "Available credit 249,500.00 as of", "Just registered")


def test_a_price_that_has_changed_is_shown_anew_and_not_paid_unseen(user, practice):
    practice.rewrite = lambda reply: reply.replace(">12.00<", ">9.99<")
    user.open("acme.test")
    user.click("Renew")
    assert user.value("Price") == "9.99 USD"
    practice.rewrite = lambda reply: reply
    user.click("Renew")
    user.sees("The price is 12.00 USD")
    assert user.value("Price") == "12.00 USD" and not practice.record("acme.test").renewals
    user.click("Renew")
    assert len(practice.record("acme.test").renewals) == 1


def test_verisigns_balance_notice_language_and_sub_product(start_practice, sit_down):
    practice = start_practice(without=frozenset({TABLE_URI, *VERSIONS.values()}))
    practice.call(lambda: practice.server.state.set_setting("credit/practice", "2505.00"))
    user = sit_down(practice)
    user.sees("Available credit 2,505.00")
    user.menu("File", "Edit profile")
    user.tab("Extensions")
    user.fill({"Verisign sub-products": "test=dotTEST *=dotNET"})
    user.click("Save")
    register(user, "größe.test")
    assert not user.button("Register").isEnabled()
    user.choose("Language or table", "German")
    user.click("Register")
    assert practice.sent("<create>.*>GER<.*>dotTEST<")
    user.menu("Registry", "Acknowledge all messages")
    user.open("The account's credit is low: 2,493.00 is left.", "Messages")


def test_a_long_password_and_the_warning_that_it_expires(user, practice):
    user.menu("Registry", "Change password")
    user.fill(dict.fromkeys(("New password", "Once more"), "a password of more than sixteen"))
    user.click("Change password")
    assert practice.password_of("practice") == "a password of more than sixteen"
    practice.control("move_clock", 85)
    user.menu("Registry", "Disconnect")
    user.click("Connect")
    user.sees("The registry warns that the password expires on")


@pytest.mark.parametrize("skipped", [(), (change_poll.URI,)])
def test_a_change_notice_says_who_what_and_why(practice, sit_down, skipped):
    user = sit_down(practice, skipped_services=skipped)
    practice.control("toggle_hold", "acme.test")
    user.menu("Registry", "Acknowledge all messages")
    assert any("not in login services" in reply for reply in practice.replies) is bool(skipped)
    user.open(
        "Registry support changed acme.test: Dispute under way. Status: OK → Registry hold.",
        "Messages",
    )
    user.sees("udrp case-1")
    user.click("acme.test")
    user.sees("The registry took it out of the DNS")


def test_coming_outages_are_on_the_overview(user):
    user.sees("Coming outages", "EPP (full) · Monthly database upkeep")


def test_a_token_frees_a_name_that_is_set_aside(user, practice):
    user.menu("Manage", "Check availability")
    user.fill({"Names": "vip-one.test", "Allocation token": "practice-token"})
    user.click("Check")
    user.click("Register")
    user.sees("Needs an allocation token")
    user.tab("More")
    user.fill({"Allocation token": "practice-token"})
    user.click("Register")
    assert practice.record("vip-one.test")
    user.press("Ctrl+T")
    user.fill({"Name": "orchard.test", "Transfer code": practice.record("orchard.test").code})
    user.tab("More")
    user.fill({"Allocation token": "for-transfer"})
    user.click("Look up")
    user.click("Request transfer")
    assert practice.sent('op="request".*>for-transfer<')


def test_a_claimed_name_is_registered_with_its_notice(user, practice):
    user.menu("Manage", "Check availability")
    user.fill({"Names": "brand-new.test"})
    user.click("Also look for trademark claims")
    user.click("Check")
    assert user.rows()[0].endswith("Trademark claim")
    user.click("Register")
    user.sees("Fill in the Claims tab")
    assert user.tabs() == ["General", "Claims", "More"]
    user.click("Show the field")
    now = datetime.now(UTC)
    user.fill(
        {
            "Notice ID": "n-1",
            "Valid until (UTC)": f"{now + timedelta(1):%F %R}",
            "Accepted at (UTC)": f"{now:%F %R}",
        }
    )
    user.click("Register")
    assert practice.record("brand-new.test")


@pytest.mark.parametrize(
    ("name", "pane", "record_type"),
    [("acme.test", "Domains", "NS"), ("ns1.acme.example", "Hosts", "AAAA")],
)
def test_ttls_are_shown_and_set(user, name, pane, record_type):
    user.open(name, pane)
    user.menu("Manage", "TTLs")
    user.fill({record_type: 5})
    user.sees("runs from 60 to 172,800")
    user.fill({record_type: 1200})
    user.click("Save")
    user.sees("Time to live", "1,200 s")


def test_extra_xml_is_kept_as_a_template_whose_blanks_are_fields(user, practice):
    xml = '<k:update xmlns:k="urn:X-ar:params:xml:ns:kv-1.0"><k:kvlist name="law">'
    xml += '<k:item key="form">{{Legal form}}</k:item></k:kvlist></k:update>'
    user.open("acme.test")
    user.click("Edit")
    user.tab("More")
    user.fill({"XML template": "Legal"})
    user.paste("Extension XML", xml)
    user.click("Keep")
    user.click("Cancel")
    user.click("Edit")
    user.tab("More")
    user.choose("XML template", "Legal")
    user.fill({"Legal form": "<GmbH & Co>"})
    user.click("Save")
    user.sees("form = <GmbH & Co>")


def test_a_registry_that_announces_nothing_gets_and_shows_nothing(start_practice, sit_down):
    practice = start_practice(without=frozenset(uri for item in practised() for uri in item.uris))
    user = sit_down(practice)
    register(user, "plain.test")
    assert "Price" not in user.text()
    user.click("Register")
    assert not practice.sent("<extension>") and user.action("Manage", "DNSSEC")[1] is None
