"""Work without a mouse, and on a small screen."""

from PySide6.QtTest import QTest


def test_a_form_with_tabs_takes_typing_at_once_and_is_sent_from_a_box_of_lines(user, practice):
    user.open("acme.test")
    user.press("Ctrl+E")
    user.press("Ctrl+A")
    QTest.keyClicks(user.dialog.focusWidget(), "ns.elsewhere.net")
    user.press("Ctrl+Return")
    assert list(practice.record("acme.test").nameservers) == ["ns.elsewhere.net"]


def test_ctrl_enter_does_not_answer_a_confirmation(practice, sit_down):
    user = sit_down(practice, environment="production")
    user.open("acme.test")
    user.press("Ctrl+R")
    user.press("Ctrl+Return")
    user.press("Ctrl+Return")
    user.sees("will charge")
    assert not practice.sent("<renew>")
    user.click("Cancel")
    user.click("Cancel")


def test_a_dialog_that_grows_stays_on_the_screen(user):
    user.press("Ctrl+J")
    screen = user.dialog.screen().availableGeometry()
    user.dialog.move(0, screen.bottom() - user.dialog.frameGeometry().height())
    user.choose("Job", "Register")
    assert user.dialog.frameGeometry().bottom() <= screen.bottom()
    user.click("Cancel")


def test_the_focus_comes_back_to_the_button_and_not_to_its_neighbour(user, practice):
    user.open("acme.test")
    user.button("Edit").setFocus()
    user.press("Space")
    user.press("Escape")
    user.press("Space")
    user.sees("Edit acme.test")
    user.press("Escape")
    assert not practice.sent("<update>")


def test_the_keys_are_listed(user):
    user.press("Shift+F1")
    user.sees("Ctrl+R\nRenew", "Ctrl+2\nDomains", "Switch profile")
    user.press("Escape")
