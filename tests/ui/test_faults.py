"""What the window says and keeps when things go wrong."""

import logging
import re
import sys

import pytest
from PySide6.QtWidgets import QApplication

from console.epp.namespaces import Kind
from console.epp.reply import masked_frame
from console.logs import start_logging
from console.safety import fetching, settling
from console.ui.forms.exchange_view import ExchangeView
from console.ui.forms.frames import show_reply
from console.ui.shell import leaving
from console.workflows.xml.templates import templates
from tests.support.certificates import client_of, encrypted_key
from tests.support.conformance import needs_conformance, recorded


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(settling, "_LONGEST_GRACE", 0.01)
    monkeypatch.setattr(leaving, "_PATIENCE_SECONDS", 0.01)


@pytest.fixture
def https():
    return False


@pytest.fixture
def practice(start_practice, https):
    return start_practice(https=https)


over_both_transports = pytest.mark.parametrize("https", [False, True], ids=["tls", "https"])


def renew(user):
    user.open("acme.test")
    user.click("Renew")
    user.click("Renew")


@over_both_transports
def test_a_lost_answer_is_confirmed(user, practice):
    practice.spoil("<renew>", "cut after")
    renew(user)
    assert user.status() == "Renewed acme.test (no clear answer came, but the registry confirms it)"


@over_both_transports
def test_a_lost_command_can_be_tried_again_from_the_same_form(user, practice):
    practice.spoil("<renew>", "cut before")
    renew(user)
    user.sees("Renew acme.test: not applied", "You may try again")
    user.click("Renew")
    assert len(practice.sent("<renew>")) == 1


@over_both_transports
def test_an_unknown_outcome_is_flagged_until_the_link_is_back(user, practice):
    practice.spoil("<renew>", "cut after", then_down=True)
    renew(user)
    user.sees("the outcome is unknown", "Do not repeat it")
    user.click("Cancel")
    user.go("Overview")
    user.sees("Reconnecting", "Outcome unknown", "Renew acme.test")
    practice.is_down = False
    user.until(lambda: user.status() == "Renew acme.test, whose answer was lost: applied")
    user.sees("Every command has had its final answer")


@over_both_transports
def test_what_cannot_be_told_is_settled_by_a_person(user, practice):
    practice.expects_invalid_commands = True
    practice.spoil("<odd", "cut after")
    user.go("XML editor")
    user.paste("Frame", "<epp><command><odd><a/></odd></command></epp>")
    user.click("Send")
    user.click("Close")
    user.go("Overview")
    user.click("Unknown outcomes")
    user.click("Ask the registry again")
    assert user.status() == "1 outcome is still unknown"
    user.click("Settle by hand")
    user.choose("Which", "It was not applied")
    user.click("Record")
    assert user.rows() == []


@over_both_transports
def test_quitting_with_a_change_in_flight_says_so_and_the_next_start_settles_it(
    user, practice, start_window
):
    stalled = practice.spoil("<update>", "stall after")
    user.open("acme.test")
    user.waits = False
    user.click("Lock")
    user.until(stalled.hit.is_set)
    user.press("Ctrl+Q")
    user.sees("No answer has come yet", "Change acme.test")
    user.click("Quit")
    user.until(lambda: not user.window.isVisible())
    user.quit()
    assert start_window().status() == "Change acme.test, whose answer was lost: applied"


def test_a_message_that_is_not_well_formed_is_shown_and_acknowledged(user, practice):
    practice.rewrite = lambda reply: reply.replace("</domain:trStatus>", "<b>")
    user.go("Messages")
    user.click("Acknowledge all")
    user.select("Transfer requested.")
    user.sees("not well-formed")
    user.click("Show XML")
    assert "lighthouse.example" in user.value("Reply") and practice.queued() == 0
    user.click("Close")


@needs_conformance
def test_every_recorded_reply_can_be_shown(user):
    show_reply(user.desk, "Reply", "")
    user.click("As a tree")
    (view,) = user.visible(ExchangeView)
    tree = user.field("Reply as a tree")
    for path in recorded():
        tree.clear()
        view.show_frames("", "")
        view.show_frames("", masked_frame(path.read_bytes()).text)
        while user.desk.bridge.outstanding:
            QApplication.processEvents()
        assert tree.topLevelItem(0).text(1) in ("greeting", "response"), path
    user.click("Close")


def test_an_unknown_extension_shows_in_the_details(user, practice):
    own = (
        '<extension><x:data xmlns:x="urn:own"><x:legalForm>GmbH</x:legalForm></x:data></extension>'
    )
    practice.rewrite = lambda reply: re.sub(
        "(<extension>.*</extension>)?<trID>", f"{own}<trID>", reply
    )
    user.open("acme.test")
    user.press("F5")
    user.sees("More from the registry", "legalForm", "GmbH")


def test_a_locked_keyring_freezes_nothing(practice, save_profile, start_window, vault):
    save_profile(practice)
    user = start_window()
    user.menu("Registry", "Disconnect")
    vault.answering.clear()
    user.waits = False
    user.click("Connect")
    user.go("Registry")
    user.sees("Client ID", "Offline")
    vault.answering.set()
    user.sees("Connected")


@pytest.mark.local_store
def test_a_damaged_store_is_told_of(home, start_window):
    home.mkdir()
    (home / "console.sqlite3").write_text("What a bad disk leaves. " * 500)
    user = start_window()
    user.sees("The store was damaged. It is kept as")
    user.click("Close")


def test_a_bug_gives_a_dialog_and_a_log_without_values(user, home, monkeypatch):
    def broken(*arguments):
        raise KeyError("hush" + "-hush")

    user.open("acme.test")
    with monkeypatch.context() as patch:
        patch.setattr(logging.getLogger(), "handlers", [])
        log = start_logging(home)
        patch.setattr(fetching, "info_command", broken)
        user.press("F5")
    user.sees("unexpected fault (KeyError)")
    user.click("Close")
    assert "in broken" in log.read_text() and "hush-hush" not in log.read_text()
    user.press("F5")
    assert user.status() == "Read acme.test from the registry"


@pytest.mark.parametrize("draft_2001", [False, True])
@pytest.mark.parametrize("keyring_works", [True, False])
@pytest.mark.local_store
def test_after_a_days_work_no_file_holds_a_secret(
    start_practice, sit_down, home, tmp_path, vault, draft_2001, keyring_works
):
    practice = start_practice(draft_2001=draft_2001)
    practice.expects_invalid_commands = True
    (tmp_path / "key.pem").write_bytes(encrypted_key(client_of(practice), "key-phrase"))
    user = sit_down(practice)
    vault.fails = not keyring_works
    user.menu("File", "Edit profile")
    user.fill({"Password": practice.password})
    user.tab("Certificates")
    user.fill({"Private key": tmp_path / "key.pem", "Key passphrase": "key-phrase"})
    user.click("Save")
    user.menu("Registry", "Change password")
    user.fill({"New password": "second-word", "Once more": "second-word"})
    user.click("Change password")
    user.click("Register")
    user.fill({"Domain name": "new.test", "Transfer code": "first-code"})
    user.click("Register")
    practice.spoil("<domain:chg>", "cut after")
    user.menu("Manage", "New transfer code")
    user.click("Make a new code")
    user.click("Close")
    practice.refuse("<transfer", 2202, detail="<value>typed-code</value>")
    user.press("Ctrl+T")
    user.fill({"Name": "orchard.test", "Transfer code": "typed-code"})
    practice.alter("orchard.test", code="typed-code")
    user.click("Look up")
    user.click("Request transfer")
    user.sees("The transfer code is wrong")
    user.click("Cancel")
    user.go("XML editor")
    frame = templates(user.account.features.dialect)["domain:create"]
    user.paste("Frame", frame.replace("transfer-code", "<broken-code"))
    user.click("Send")
    practice.rewrite = lambda reply: (
        reply.replace("</response>", "<authInfo>mailed-code</response>")
        if "1301" in reply
        else reply
    )
    user.menu("Registry", "Look for messages")
    user.quit()

    secrets = [practice.password, "key-phrase", "second-word", "first-code", "typed-code"]
    secrets += [
        "broken-code",
        "mailed-code",
        practice.record("new.test").code,
        practice.record("acme.test").code,
    ]
    files = [path for path in home.rglob("*") if path.is_file()]
    everything = b"".join(path.read_bytes() for path in files)
    assert b"new.test" in everything
    assert [secret for secret in secrets if secret.encode() in everything] == []
    if sys.platform != "win32":
        assert [path for path in (home, *home.rglob("*")) if path.stat().st_mode & 0o077] == []


@over_both_transports
def test_a_change_that_could_not_be_read_back_says_so_and_is_read_later(user, practice):
    user.open("acme.test")
    before = user.account.store.objects.row(Kind.DOMAIN, "acme.test").expires
    user.click("Renew")
    practice.spoil("<info>.*acme.test", "cut before", then_down=True)
    user.click("Renew")
    user.sees("may be out of date")
    user.menu("Registry", "Disconnect")
    practice.is_down = False
    user.click("Connect")
    user.sees(f"{before.year + 1}, in")
    assert user.account.store.objects.row(Kind.DOMAIN, "acme.test").expires.year == before.year + 1
    assert (
        "out of date" not in user.text() and not user.account.store.journal.changed_and_not_read()
    )
