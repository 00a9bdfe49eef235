"""Beyond the main job, which also runs on this dialect."""

import pytest


@pytest.fixture
def practice(start_practice):
    return start_practice(draft_2001=True)


def test_contacts_have_both_forms_but_no_disclosure(user, practice):
    user.open("Bücherladen Verwaltung", "Contacts")
    user.sees("Koeln", "Köln")
    user.click("Edit")
    assert "Disclosure" not in user.text()
    user.fill({"Name": "x" * 31})
    user.click("Spell it anew")
    assert "maximum length of '30'" in user.error_at("Name")
    user.fill({"Name": "Book Desk"})
    user.click("Save")
    assert "<contact:ascii><contact:name>Book Desk<" in practice.sent("<update>")[0]
    user.sees("Book Desk")


def test_a_reviewed_name_and_a_transfer_in(user, practice):
    user.click("Register")
    user.fill({"Domain name": "review-it.test"})
    user.click("Register")
    user.sees("has yet to verify its creation")
    assert "pendingVerification" in user.button("Renew").toolTip()
    user.press("Ctrl+T")
    user.fill(
        {"Name": "windmill.example", "Transfer code": practice.record("windmill.example").code}
    )
    user.click("Look up")
    user.click("Request transfer")
    practice.control("answer_request", "windmill.example", True)
    user.menu("Registry", "Acknowledge all messages")
    assert practice.queued() == 0
    user.open("windmill.example")
    user.menu("Manage", "Delete")
    user.click("Delete")
    user.sees("Being deleted", "-PRACTICE")


def test_the_editor_speaks_the_dialect(user):
    user.go("XML editor")
    user.pick_from(user.button("Template").menu(), "Domain", "domain:check")
    user.click("Send")
    assert '<domain:cd x="-">name.example' in user.value("Reply")
    user.open("domain:check | name.example | 1000", "XML inspector")
    assert not user.field("Request").faulty_lines


@pytest.mark.parametrize(
    ("old_server", "setting", "advice"),
    [(True, "rfc", "“draft-2001”"), (False, "draft-2001", "“rfc”")],
)
def test_the_wrong_dialect_is_named_at_once(
    start_practice, save_profile, start_window, old_server, setting, advice
):
    save_profile(start_practice(draft_2001=old_server), dialect=setting, timeout=600)
    user = start_window()
    user.sees(f"Set the profile's dialect to {advice}")
    user.click("Work offline")
