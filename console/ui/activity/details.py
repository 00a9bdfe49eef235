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
from console.workflows.activity.put_back import why_final


def describe_event(account: Account, event: Event) -> Details:
    job = account.store.jobs.get(event.job) if event.job else None
    told = (
        tr("{what} by {who}, {when}") if event.is_ours else tr("{what} elsewhere; noticed {when}")
    )
    record = section(
        tr("Record"),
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
    if final:
        told += "\n{final}"
    return Details(
        to_unicode(event.name),
        told.format(what=deed(event), who=author(event), when=moment_text(event.at), final=final),
        (*_changes(event), record),
        buttons,
    )


def _changes(event: Event) -> list[Section]:
    if event.verb == "create":
        return [section(tr("With"), *(Fact(*line) for line in change_lines(event)))]
    return [
        section(
            field_title(change),
            Fact(tr("Before"), value_text(change.field, change.before)),
            Fact(tr("After"), value_text(change.field, change.after)),
        )
        if change.before != change.after
        else section(field_title(change), Fact("", tr("It was replaced.")))
        for change in event.changes
        if change.field != "exists"
    ]
