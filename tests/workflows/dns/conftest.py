import pytest

from console.store.profiles import Profile
from console.workflows.dns import transport
from console.workflows.dns.checker import Checker


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(transport, "SECONDS_A_TRY", 0.25)


@pytest.fixture
def new_checker(workspace, knots):
    def new(**settings):
        profile = Profile("DNS", "localhost", "someone", **knots.settings | settings)
        return Checker(workspace.account(profile))

    return new
