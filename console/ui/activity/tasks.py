"""Putting changes back, and following one to its object or its frames."""

from collections.abc import Iterable

from console.errors import InputError
from console.i18n import moment_text, tr
from console.store.history import Event
from console.store.jobs import Job
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog
from console.ui.forms.frames import show_entry
from console.ui.forms.plan_form import PlanReview
from console.ui.jobs.tasks import order_job
from console.ui.panes.links import follow
from console.ui.widgets.basics import Notice
from console.ui.widgets.places import Place
from console.ui.widgets.theme import Tone
from console.workflows.activity.put_back import plan_put_back

_SINCE = tr("It has changed again since:")


def _selected(desk: Desk) -> Event:
    assert isinstance(desk.subject, Event)
    return desk.subject


def _warning(heading: str, lines: Iterable[str]) -> Notice:
    return Notice("\n".join((heading, *(f"•  {line}" for line in lines))), Tone.WARN)


async def put_back(desk: Desk) -> None:
    account, event = desk.account, _selected(desk)
    back = await desk.work(plan_put_back(account, [event]))
    if back.plan is None:
        dialog = Dialog(desk.front(), tr("Nothing to put back"))
        for line in back.final or [tr("Nothing of this change is left.")]:
            dialog.add_text(line)
        if back.changed_since:
            dialog.add(_warning(_SINCE, back.changed_since))
        await dialog.ask()
        return
    text = tr("This undoes the change of {when}, and leaves the rest.", when=moment_text(event.at))
    form = PlanReview(
        desk, account, back.plan, text, tr("Put back"), danger=bool(back.changed_since)
    )
    if back.changed_since:
        form.add(_warning(_SINCE, back.changed_since))
    if back.final:
        form.add(_warning(tr("This part cannot be undone:"), back.final))
    form.add_text(tr("What will change now:"))
    await form.run()


async def put_back_job(desk: Desk) -> None:
    account, subject = desk.account, desk.subject
    job = subject.id if isinstance(subject, Job) else _selected(desk).job
    assert job is not None
    names = await desk.bridge.call(lambda: account.store.history.domains_changed_by(job))
    if not names:
        raise InputError(tr("Job {n} changed no domain.", n=job))
    await order_job(desk, account, "put-back", {"job": job}, names)


async def open_object(desk: Desk) -> None:
    event = _selected(desk)
    await follow(desk, Place.of(event.kind, event.name))


def show_xml(desk: Desk) -> None:
    show_entry(desk, _selected(desk).entry)
