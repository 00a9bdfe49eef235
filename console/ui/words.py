"""Times, statuses and outcomes as the window shows them."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from console.epp.names import mixed_scripts, to_unicode
from console.epp.namespaces import Kind
from console.epp.statuses import shown_statuses, status_explanation, status_name
from console.i18n import day_text, month_name, span_text, tr
from console.store.journal import Outcome
from console.store.object_lists import EXPIRING_WITHIN
from console.store.objects import Holding
from console.ui.theme import Tone
from console.workflows.wording import describe_outcome

_OUTCOME_TONES = {
    Outcome.APPLIED: Tone.GOOD,
    Outcome.PENDING: Tone.WARN,
    Outcome.SENT: Tone.INFO,
    Outcome.ANSWERED: Tone.PLAIN,
    Outcome.NOT_APPLIED: Tone.WARN,
}
_BY_URGENCY = (Tone.BAD, Tone.WARN, Tone.INFO, Tone.GOOD, Tone.PLAIN)
KIND_NAMES = {Kind.DOMAIN: tr("Domain"), Kind.HOST: tr("Host"), Kind.CONTACT: tr("Contact")}


@dataclass(frozen=True)
class Badge:
    text: str
    tone: Tone
    tip: str = ""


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


def urgency(moment: datetime, now: datetime, within: timedelta = EXPIRING_WITHIN) -> Tone | None:
    if moment < now:
        return Tone.BAD
    return Tone.WARN if moment - now < within else None


def status_badge(code: str) -> Badge:
    tone = Tone.PLAIN
    if code.endswith("Hold") or code == "pendingDelete":
        tone = Tone.BAD
    elif code.startswith(("pending", "server")):
        tone = Tone.WARN
    elif code.startswith("client"):
        tone = Tone.INFO
    elif code == "ok":
        tone = Tone.GOOD
    return Badge(status_name(code), tone, f"{code}: {status_explanation(code)}")


def status_badges(codes: Collection[str], holding: Holding) -> tuple[Badge, ...]:
    if holding is Holding.GONE:
        return (Badge(tr("No longer exists"), Tone.PLAIN),)
    shown = map(status_badge, shown_statuses(codes))
    badges = sorted(shown, key=lambda badge: _BY_URGENCY.index(badge.tone))
    standing = {
        Holding.FOREIGN: tr("Another registrar's") if codes else tr("Not shown to us"),
        Holding.UNSTATED: tr("No registrar named"),
    }
    return (*([Badge(standing[holding], Tone.PLAIN)] if holding in standing else []), *badges)


def outcome_badge(outcome: Outcome) -> Badge:
    return Badge(describe_outcome(outcome), _OUTCOME_TONES.get(outcome, Tone.BAD))


def status_in_the_way(code: str) -> str:
    return tr("{status} ({code}) forbids this.", status=status_name(code), code=code)


def script_warning(name: str) -> str:
    if scripts := mixed_scripts(name):
        return tr(
            "{name} mixes {scripts} letters, as names that imitate others do.",
            name=to_unicode(name),
            scripts=tr(" and ").join(scripts),
        )
    return ""


def month_text(month: str) -> tuple[str, str]:
    """The name of the month and the year, from a key such as 2027-03."""
    year, number = month.split("-")
    return month_name(int(number)), year
