import pytest

from console.workflows import settling


@pytest.fixture(autouse=True)
def short_grace(monkeypatch):
    monkeypatch.setattr(settling, "_LONGEST_GRACE", 0.01)
