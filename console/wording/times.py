"""Moments and spans as staff read them."""

from datetime import UTC, datetime

from console.i18n import day_text, month_name, span_text, tr


def relative(moment: datetime, now: datetime) -> str:
    seconds = (moment - now).total_seconds()
    if abs(seconds) < 60:
        return tr("just now")
    return (tr("in {span}") if seconds > 0 else tr("{span} ago")).format(
        span=span_text(abs(seconds))
    )


def day_and_distance(moment: datetime, now: datetime) -> str:
    return f"{day_text(moment)}, {relative(moment, now)}"


def utc_text(moment: datetime | None) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC" if moment else ""


def duration_text(seconds: float | None) -> str:
    return "" if seconds is None else tr("{n:,} ms", n=round(seconds * 1000))


def month_text(month: str) -> tuple[str, str]:
    """The name of the month and the year, from a key such as 2027-03."""
    year, number = month.split("-")
    return month_name(int(number)), year
