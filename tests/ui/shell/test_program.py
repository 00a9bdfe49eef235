"""The program as a whole: a second start, and the About box."""

import logging
from concurrent.futures import ThreadPoolExecutor

import pytest
from PySide6.QtWidgets import QApplication

from console import __version__
from console.errors import ConsoleError
from console.logs import start_logging
from console.store.seat import Seat, Wish
from console.ui.shell.later_starts import LaterStarts


@pytest.fixture
def seat(home):
    first = Seat(home)
    assert first.claim(Wish())
    yield first
    first.close()


def start_again(user, home, wish):
    with ThreadPoolExecutor() as other:
        claim = other.submit(Seat(home).claim, wish)
        user.until(claim.done)
    user.settle()
    return claim.result()


def test_a_second_start_brings_the_window_back_on_the_profile_it_names(
    seat, home, practice, save_profile, start_window
):
    save_profile(practice, name="First")
    save_profile(practice, name="Second")
    user = start_window()
    LaterStarts(seat, user.window)
    user.window.showMinimized()
    assert not start_again(user, home, Wish("second"))
    assert not user.window.isMinimized() and user.account.profile.name == "Second"

    user.press("Ctrl+N")
    user.fill({"Domain name": "half-typed"})
    assert not start_again(user, home, Wish("First"))
    assert (user.account.profile.name, user.value("Domain name")) == ("Second", "half-typed")
    user.click("Cancel")


def test_a_start_takes_over_from_a_window_that_is_quitting(seat, home, qtbot):
    with ThreadPoolExecutor() as other:
        claim = other.submit(Seat(home).claim, Wish())
        qtbot.waitUntil(lambda: any(seat.folder.glob("*.json")))
        seat.close()
        assert claim.result() and not list(seat.wishes())


def test_a_window_that_does_not_answer_is_reported(seat, home):
    with pytest.raises(ConsoleError, match="does not answer"):
        Seat(home).claim(Wish(), patience=0)
    assert not list(seat.wishes())


def test_another_screen_gets_a_window_of_its_own(seat, home, monkeypatch):
    monkeypatch.setenv("DISPLAY", "elsewhere:10")
    assert Seat(home).claim(Wish(), patience=0)


def test_the_diagnostics_tell_of_faults_and_name_no_account(practice, sit_down, home, monkeypatch):
    user = sit_down(practice, name="Northwind", extra_services=("urn:Northwind:x-1.0",))
    monkeypatch.setattr(logging.getLogger(), "handlers", [])
    start_logging(home)
    logging.getLogger("console.test").warning("It failed", exc_info=KeyError(practice.password))
    user.menu("Help", "About EPP Console")
    user.click("Copy diagnostics")
    copied = QApplication.clipboard().text()
    assert copied == user.value("Diagnostics")
    for fact in (f"EPP Console: {__version__}", "Qt: 6.", "connected", "secDNS-1.1", "KeyError"):
        assert fact in copied
    for private in (practice.password, "Northwind", "127.0.0.1", "practice", "acme"):
        assert private not in copied
    user.click("Close")
