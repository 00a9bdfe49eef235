"""The one door for text that users read. It needs no Qt, so every layer can use it."""

import gettext
import re
from datetime import UTC, datetime

from console.paths import bundled

_CATALOGUE = gettext.translation("epp-console", bundled("resources", "locale"), fallback=True)


def tr(text: str, /, **values: object) -> str:
    """Translate `text`, then fill its {blanks}."""
    translated = _CATALOGUE.gettext(text)
    return translated.format(**values) if values else translated


def tr_count(one: str, many: str, count: int, /, **values: object) -> str:
    """As `tr`, in the form that fits `count`, which fills the blank {n}."""
    return _CATALOGUE.ngettext(one, many, count).format(n=f"{count:,}", **values)


def local(moment: datetime) -> datetime:
    try:
        return moment.astimezone()
    except (OverflowError, OSError, ValueError):  # beyond the system's calendar
        return moment


def month_name(number: int) -> str:
    return tr("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec").split()[number - 1]


def day_text(moment: datetime) -> str:
    """The day in this computer's zone, with the month in letters so that nobody misreads it."""
    day = local(moment)
    return f"{day.day} {month_name(day.month)} {day.year}"


def moment_text(moment: datetime, *, seconds: bool = False) -> str:
    return f"{day_text(moment)} {clock_text(moment, seconds=seconds)}"


def clock_text(moment: datetime, *, seconds: bool = False) -> str:
    """With its zone, since desks and registries are seldom in the same one."""
    here = local(moment)
    zone = here.tzname() or ""
    if not re.fullmatch("[A-Z]{3,5}", zone):  # Windows gives a sentence, and some zones a number
        offset = f"{here:%z}"
        zone = f"UTC{offset[:3]}:{offset[3:5]}"
    return f"{here:{'%H:%M:%S' if seconds else '%H:%M'}} {zone}"


def span_text(seconds: float) -> str:
    minutes = round(seconds / 60)
    if seconds < 60:
        return tr_count("{n} second", "{n} seconds", round(seconds))
    if minutes < 60:
        return tr_count("{n} minute", "{n} minutes", minutes)
    if minutes < 48 * 60:
        return tr_count("{n} hour", "{n} hours", minutes // 60)
    return tr_count("{n} day", "{n} days", round(minutes / (24 * 60)))


def ago_text(moment: datetime) -> str:
    seconds = (datetime.now(UTC) - moment).total_seconds()
    return tr("{span} ago", span=span_text(max(seconds, 1)))


def size_text(size: int) -> str:
    if size < 1e9:
        return tr("{n:.1f} MB", n=size / 1e6)
    return tr("{n:,.2f} GB", n=size / 1e9)
