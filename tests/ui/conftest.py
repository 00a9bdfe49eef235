import pytest

from console.epp.namespaces import Kind
from console.workflows.reading import read_all
from console.workflows.transfer_states import query_transfer
from tests.support.user import User


@pytest.fixture
def start_window(qtbot, home):
    users = []

    def start(**options):
        users.append(User(qtbot, home, **options))
        return users[-1]

    yield start
    left_open = [user.text() for user in users if user.window and user.dialog]
    for user in users:
        user.quit()
    assert not left_open, "a dialog was left open"


@pytest.fixture
def sit_down(log_in, run, start_window):
    """At a window that is connected to `practice`, and knows its portfolio."""

    def sit(practice, **settings):
        registry = log_in(practice, **settings)
        for kind in filter(registry.features.has, reversed(Kind)):
            run(read_all(registry, kind, practice.control("names", kind.value)))
        run(query_transfer(registry, Kind.DOMAIN, "tidal-energy.example"))
        run(registry.disconnect())
        user = start_window()
        if registry.profile.poll_interval:
            user.until(lambda: user.registry.recorder.in_flight == {} and practice.sent("poll"))
        user.settle()
        return user

    return sit


@pytest.fixture
def user(practice, sit_down):
    return sit_down(practice)
