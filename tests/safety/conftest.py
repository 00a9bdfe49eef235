import pytest


@pytest.fixture(autouse=True)
def no_long_grace(short_grace):
    pass
