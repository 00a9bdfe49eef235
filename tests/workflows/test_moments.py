"""Times as people type them, and as the console writes them."""

import time
from datetime import UTC, datetime

import pytest

from console.errors import InputError
from console.i18n import moment_text
from console.workflows.user_input import moment

pytestmark = pytest.mark.skipif(not hasattr(time, "tzset"), reason="needs to set the zone")
BERLIN = "CET-1CEST,M3.5.0,M10.5.0/3"


@pytest.fixture
def live_in(monkeypatch):
    yield lambda zone: (monkeypatch.setenv("TZ", zone), time.tzset())
    monkeypatch.undo()
    time.tzset()


@pytest.mark.parametrize("zone", ["UTC0", BERLIN, "<+0545>-5:45", "<-03>3", "EST5EDT"])
def test_what_the_console_writes_is_read_back(live_in, zone):
    live_in(zone)
    # The first two read the same on a clock in Berlin.
    for when in ("2026-10-25T00:30:07Z", "2026-10-25T01:30:07Z", "2026-12-01T23:59:00Z"):
        when = datetime.fromisoformat(when)
        assert moment(moment_text(when, seconds=True)) == when
        assert moment(moment_text(when)) == when.replace(second=0)


def test_a_missing_zone_is_the_one_that_the_field_has(live_in):
    live_in(BERLIN)
    assert moment("10 dec 2026", is_local=True) == datetime(2026, 12, 9, 23, tzinfo=UTC)
    for typed in ("10 Dec 2026, 9:05", "2026-12-10 09:05", "2026-12-10T10:05:00.0+01:00"):
        assert moment(typed) == datetime(2026, 12, 10, 9, 5, tzinfo=UTC)


@pytest.mark.parametrize(
    "typed", ["31 Feb 2026", "10/12/2026", "1 Foo 2026", "1 Dec 2026 25:00", "1 Dec 2026 10:00 PST"]
)
def test_nothing_is_guessed(live_in, typed):
    live_in(BERLIN)
    with pytest.raises(InputError, match="Write"):
        moment(typed, is_local=True)
