import time
from datetime import UTC, datetime

import pytest

from console.i18n import moment_text


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the zone cannot be set here")
@pytest.mark.parametrize(
    ("zone", "text"),
    [
        ("UTC0", "10 Dec 2026 23:30 UTC"),
        ("CET-1", "11 Dec 2026 00:30 CET"),
        ("<+0545>-5:45", "11 Dec 2026 05:15 UTC+05:45"),
    ],
)
def test_a_time_shows_its_zone(monkeypatch, zone, text):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", zone)
        time.tzset()
        shown = moment_text(datetime(2026, 12, 10, 23, 30, tzinfo=UTC))
    time.tzset()
    assert shown == text
