"""What the side panel says of one change."""

from console.epp.names import to_unicode
from console.i18n import moment_text, tr
from console.safety.account import Account
from console.store.history import Event
from console.store.journal import Outcome
from console.ui.panes.details import Details
from console.ui.widgets.badges import outcome_badge
from console.ui.widgets.places import Place
from console.ui.widgets.sheet import Fact, Section, section
from console.wording.history import author, change_lines, deed, field_title, value_text
from console.wording.times import utc_text
from console.workflows.activity.put_back import why_final


def describe_event(account: Account, event: Event) -> Details:
    job = account.store.jobs.get(event.job) if event.job else None
    record = section(
        tr("Record"),
        Fact(
            tr("When") if event.is_ours else tr("Noticed"),
            moment_text(event.at),
            utc_text(event.at),
        ),
        Fact(tr("By"), author(event) if event.is_ours else tr("Someone outside this console")),
        Fact(
            tr("Job"),
            tr("Job {n}", n=event.job) if event.job else "",
            place=Place("jobs", "all", job.id) if job else None,
        ),
        Fact(tr("Charged"), event.charge),
        Fact("", event.note),
        Fact(outcome_badge(event.outcome), "") if event.outcome is not Outcome.APPLIED else None,
    )
    final = why_final(event) if event.changes else None
    buttons: tuple[str, ...] = ("open-changed",)
    if event.changes and not final:
        buttons = ("put-back", "put-back-job" if event.job else "open-changed")
    return Details(
        to_unicode(event.name),
        deed(event),
        (*_changes(event), record, section(tr("Put back"), Fact("", final or ""))),
        buttons,
    )


def _changes(event: Event) -> list[Section]:
    if event.verb == "create":
        return [section(tr("With"), *(Fact(*line) for line in change_lines(event)))]
    return [
        section(
            field_title(change),
            Fact(tr("Before"), _whole(change.field, change.before)),
            Fact(tr("After"), _whole(change.field, change.after)),
        )
        if change.before != change.after
        else section(field_title(change), Fact("", tr("It was replaced.")))
        for change in event.changes
        if change.field != "exists"
    ]


def _whole(field: str, value: str | list[str] | None) -> str:
    if not (value and isinstance(value, list)):
        return value_text(field, value)
    return "\n".join(value_text(field, item) for item in value)
