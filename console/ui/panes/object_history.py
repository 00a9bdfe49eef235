"""The latest of an object's history, for its side panel."""

from collections.abc import Iterator

from console.i18n import moment_text, tr
from console.safety.account import Account
from console.store.history import Event
from console.store.journal import Outcome
from console.store.objects import StoredObject
from console.ui.widgets.badges import outcome_badge
from console.ui.widgets.places import Place
from console.ui.widgets.sheet import Fact, Section, section
from console.ui.widgets.theme import Tone
from console.wording.history import author, change_lines, deed
from console.wording.times import utc_text

_LATEST = 8


def history_section(account: Account, stored: StoredObject) -> Section:
    events = account.store.history.of(stored.kind, stored.name, _LATEST + 1)
    view = f"{stored.kind}/{stored.name}"
    facts = [fact for event in events[:_LATEST] for fact in _facts(event, view)]
    if len(events) > _LATEST:
        facts.append(Fact("", tr("Its whole history"), place=Place("activity", view)))
    return section(tr("History"), *facts, empty=tr("No changes are known yet"))


def _facts(event: Event, view: str) -> Iterator[Fact]:
    yield Fact(
        "" if event.outcome is Outcome.APPLIED else outcome_badge(event.outcome),
        tr("{what}, {when}", what=deed(event), when=moment_text(event.at)),
        utc_text(event.at),
        Place("activity", view, event.id),
    )
    lines = (tr("{what}: {how}", what=what, how=how) for what, how in change_lines(event))
    yield Fact("", "\n".join(lines))
    by = tr("By {who}", who=author(event)) if event.is_ours else tr("Made elsewhere")
    job = tr("in job {n}", n=event.job) if event.job else ""
    yield Fact("", ", ".join(filter(None, (by, job, event.charge))), event.note, ink=Tone.PLAIN)
