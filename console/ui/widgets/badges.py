"""Statuses, outcomes and deadlines as a word with a colour."""

from collections.abc import Collection
from datetime import datetime, timedelta

from console.epp.statuses import shown_statuses, status_explanation, status_name
from console.i18n import tr
from console.records import dataclass
from console.store.dns_checks import Health
from console.store.journal import Outcome
from console.store.object_lists import EXPIRING_WITHIN
from console.store.objects import Holding
from console.ui.widgets.theme import Tone
from console.wording.commands import describe_outcome
from console.wording.dns import HEALTH_NAMES

_OUTCOME_TONES = {
    Outcome.APPLIED: Tone.GOOD,
    Outcome.PENDING: Tone.WARN,
    Outcome.SENT: Tone.INFO,
    Outcome.ANSWERED: Tone.PLAIN,
    Outcome.NOT_APPLIED: Tone.WARN,
}
HEALTH_TONES = {
    Health.OK: Tone.GOOD,
    Health.UNKNOWN: Tone.PLAIN,
    Health.WARNING: Tone.WARN,
    Health.BROKEN: Tone.BAD,
}
_BY_URGENCY = (Tone.BAD, Tone.WARN, Tone.INFO, Tone.GOOD, Tone.PLAIN)


@dataclass(frozen=True)
class Badge:
    text: str
    tone: Tone
    tip: str = ""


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


def health_badge(result: Health) -> Badge:
    return Badge(HEALTH_NAMES[result], HEALTH_TONES[result])
