from datetime import timedelta

import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame

from console.sandbox.certificates import issue
from console.session.state import State
from tests.support.certificates import as_pkcs12, client_of


def header_colour(user):
    return QColor(user.window.findChild(QFrame, "header").grab().toImage().pixel(2, 2))


def test_two_profiles_are_connected_at_once_and_look_different(
    start_practice, save_profile, start_window
):
    save_profile(start_practice(), name="A test")
    save_profile(start_practice(), name="Live", environment="production")
    user = start_window()
    first, calm = user.account, header_colour(user)
    user.pick_from(user.button("Profile").menu(), "Live")
    user.sees("PRODUCTION", "Connected")
    assert first.state is State.CONNECTED and "PRODUCTION" in user.window.windowTitle()
    assert header_colour(user).saturation() > 150 > calm.saturation()


def test_production_asks_before_it_spends_or_deletes(practice, sit_down):
    user = sit_down(practice, environment="production")
    user.open("bücher.example")
    user.click("Renew")
    user.press("Return")
    user.sees("Renew bücher.example for 1 year?", "will charge")
    user.press("Return")  # a second Enter lands on Cancel
    assert not practice.sent("<renew>")
    user.click("Renew")
    user.click("Confirm")
    assert len(practice.sent("<renew>")) == 1
    user.menu("Manage", "Delete")
    user.click("Delete")
    user.fill({"Name": "bucher.example"})
    assert not user.button("Confirm").isEnabled()
    user.fill({"Name": "Bücher.example"})
    user.click("Confirm")
    assert len(practice.sent("<delete>")) == 1


def test_a_read_only_profile_offers_no_change(practice, sit_down):
    user = sit_down(practice, read_only=True)
    user.open("acme.test")
    for text in ("Renew", "Edit", "Lock", "Register"):
        assert not user.button(text).isEnabled() and "read-only" in user.button(text).toolTip()


def test_a_preset_fills_in_behaviour_and_no_address(start_window):
    user = start_window()
    user.click("Connect to my registry")
    user.choose("Registry", "EURid")
    assert user.value("Host") == ""
    user.sees("its published schemas, and never tried at the live registry")
    user.tab("Behaviour")
    assert (user.value("Name servers"), user.value("Postal forms")) == (
        "Inside the domain (hostAttr)",
        "Local only",
    )
    user.click("Cancel")


def test_without_a_keyring_the_password_is_asked_at_each_start(
    practice, workspace, start_window, no_keyring
):
    workspace.profiles.save(practice.profile())
    for _ in range(2):
        user = start_window()
        user.sees("no keyring", "at each start")
        user.fill({"Password": practice.password})
        user.press("Return")
        user.sees("Connected")
        user.quit()


def test_a_refused_login_is_not_repeated_unasked(practice, save_profile, start_window, vault):
    save_profile(practice)
    (key,) = vault.entries
    vault.entries[key] = "out-of-date"
    user = start_window()
    user.sees("were not accepted", "lock the account")
    assert len(practice.sent("<login>")) == 1
    user.fill({"Password": practice.password})
    user.click("Connect")
    assert vault.entries[key] == practice.password


def test_a_pkcs12_file_asks_for_its_passphrase(
    practice, save_profile, start_window, tmp_path, vault
):
    (tmp_path / "id.p12").write_bytes(as_pkcs12(client_of(practice), "open sesame"))
    save_profile(practice, cert_file=str(tmp_path / "id.p12"), key_file="")
    user = start_window()
    user.fill({"Key passphrase": "guess"})
    user.click("Connect")
    user.sees("The passphrase for id.p12 is wrong")
    user.fill({"Key passphrase": "open sesame"})
    user.click("Connect")
    user.sees("Connected")
    assert "open sesame" in vault.entries.values()


def test_a_certificate_near_its_end_gets_a_warning(practice, save_profile, start_window, tmp_path):
    authority = issue("Own CA", None)
    short = issue("Short-lived", authority, lifetime=timedelta(days=20))
    (tmp_path / "short.pem").write_bytes(short.key_pem() + short.certificate_pem())
    practice.trust_client_authority(authority.certificate_pem())
    save_profile(practice, cert_file=str(tmp_path / "short.pem"), key_file="")
    start_window().sees("Connected", "The client certificate expires on")


@pytest.mark.parametrize(
    ("tab", "fields", "stage", "words"),
    [
        ("Certificates", {"Private key": ""}, "Certificate files", "no private key"),
        ("Account", {"Host": "x" * 70}, "DNS", "not found in the DNS"),
        ("Account", {"Port": "closed"}, "TCP", "connection refused"),
        ("Certificates", {"Registry's CA": ""}, "TLS", "not trusted"),
        (
            "Certificates",
            {"Client certificate": "", "Private key": ""},
            "Greeting",
            "client certificate",
        ),
        ("Account", {"Password": "not-the-one"}, "Login", "Check the client ID and the password"),
    ],
)
def test_the_connection_test_names_the_step_that_fails(
    user, closed_port, tab, fields, stage, words
):
    user.menu("File", "Edit profile")
    user.tab(tab)
    user.fill({name: closed_port if text == "closed" else text for name, text in fields.items()})
    user.click("Test connection")
    user.sees(words)
    assert user.value(stage) == "Failed" and user.text().count("Failed") == 1
    user.click("Close")
    user.click("Cancel")


def test_a_certificate_is_pinned_after_it_was_seen(practice, save_profile, start_window):
    save_profile(practice, ca_file="")
    user = start_window()
    user.sees("not trusted", "Host names: localhost, 127.0.0.1", "SHA-256", "offers to pin it")
    user.click("Test connection")
    user.sees("CN=Practice registry", "SHA-256")
    assert not practice.sent("<login>")
    user.click("Pin this certificate")
    user.sees("Connected")


def test_the_password_changes_at_the_registry_and_in_the_keyring(user, practice, vault):
    user.menu("Registry", "Change password")
    user.fill({"New password": "new&<secret>", "Once more": "other"})
    user.sees("do not match")
    user.fill({"Once more": "new&<secret>"})
    practice.refuse("<newPW>", 2306)
    user.click("Change password")
    user.sees("2306")
    assert list(vault.entries.values()) == [practice.password]
    user.click("Change password")
    assert list(vault.entries.values()) == [practice.password_of("practice")] == ["new&<secret>"]
    practice.cut_links()
    user.open("acme.test")
    user.press("F5")
    assert user.status() == "Read acme.test from the registry"


def test_the_registry_page_shows_the_greeting(practice, sit_down):
    practice.control("move_clock", 3)
    user = sit_down(practice)
    user.go("Registry")
    user.sees(
        "EPP Console practice registry",
        "domain-1.0",
        "3 days ahead",
        "administration, provisioning",
    )


def test_layout_profile_and_data_are_there_after_a_restart_offline(
    user, practice, save_profile, start_window
):
    save_profile(practice, name="Another")
    user.go("Domains")
    user.sort_by("Expires")
    user.field("Domains").horizontalHeader().resizeSection(1, 171)
    user.quit()
    practice.is_down = True
    user = start_window()
    user.click("Work offline")
    user.sees("Offline", "old-campaign.example")
    assert user.account.profile.name == "Trial" and user.names()[0] == "old-campaign.example"
    user.window.resize(1280, 720)  # on the small screen of the tests, columns give way
    user.until(lambda: user.field("Domains").columnWidth(1) == 171)
    user.select("acme.test")
    assert "Connect to the registry first" in user.button("Renew").toolTip()


def test_removing_a_profile_removes_its_secrets(user, vault):
    user.menu("File", "Remove profile")
    user.click("Remove")
    user.sees("Try the practice registry")
    assert vault.entries == {}


def test_a_profile_goes_to_a_colleague_without_its_secrets(practice, sit_down, tmp_path, vault):
    user = sit_down(practice, check_batch=17)
    user.menu("File", "Export this profile")
    user.pick_file(shared := tmp_path / "trial.json")
    assert practice.password not in shared.read_text() and "PRIVATE" not in shared.read_text()
    user.menu("File", "Remove profile")
    user.click("Remove")
    assert not vault.entries and user.action("File", "Import a profile")[1].isEnabled()

    user.click("Import a colleague's profile…")
    user.pick_file(shared)
    files = practice.certificates
    user.sees("choose your copies of", files.client_key.name)
    user.fill({"Password": practice.password})
    user.tab("Certificates")
    user.fill({"Client certificate": files.client, "Private key": files.client_key})
    user.fill({"Registry's CA": files.ca})
    assert "choose your copies" not in user.text()
    user.click("Save and connect")
    user.sees("Connected", "TEST")
    assert (user.account.profile.name, user.account.profile.check_batch) == ("Trial", 17)


def test_a_failed_first_connection_leads_back_to_the_form_with_the_password(start_window, practice):
    user = start_window()
    user.click("Connect to my registry")
    user.fill({"Profile name": "Trial", "Host": "127.0.0.1", "Port": practice.port})
    user.fill({"Client ID": "practice", "Password": practice.password})
    user.click("Save and connect")
    user.sees("Cannot connect", "not trusted")
    user.click("Edit profile")
    user.tab("Certificates")
    files = practice.certificates
    user.fill({"Client certificate": files.client, "Private key": files.client_key})
    user.fill({"Registry's CA": files.ca})
    user.click("Save")
    user.sees("Connected")


def test_a_password_that_was_not_to_be_remembered_stays_so_after_an_edit(
    practice, workspace, start_window, vault
):
    workspace.profiles.save(practice.profile(ca_file=""))
    user = start_window()
    user.fill({"Password": practice.password})
    user.click("Remember it in the system's keyring")
    user.click("Connect")
    failure = user.dialog
    user.press("Ctrl+Return")  # which has just sent a form, and must not try again
    assert user.dialog is failure
    user.click("Edit profile")
    user.choose("Environment", "Production")
    user.tab("Certificates")
    user.fill({"Registry's CA": practice.certificates.ca})
    user.click("Save")
    user.sees("Connected")
    assert not vault.entries and "PRODUCTION" in user.window.windowTitle()
