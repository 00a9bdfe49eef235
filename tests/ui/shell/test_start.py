"""The order of a start."""

from console.session.state import State
from console.ui.overview.pane import OverviewPane
from console.ui.profiles import opening
from console.ui.shell.welcome import Welcome


def test_the_last_profile_shows_at_once_and_is_connected_then(
    practice, log_in, run, start_window, monkeypatch
):
    run(log_in(practice).disconnect())
    steps, connect, present = [], opening._connect, OverviewPane.present
    monkeypatch.setattr(Welcome, "paintEvent", lambda *_: steps.append("welcome"))
    monkeypatch.setattr(OverviewPane, "present", lambda *to: steps.append("shown") or present(*to))
    monkeypatch.setattr(opening, "_connect", lambda *to: steps.append("connect") or connect(*to))
    user = start_window()
    assert steps[0] == "shown" and "connect" in steps and "welcome" not in steps
    assert user.account.state is State.CONNECTED
