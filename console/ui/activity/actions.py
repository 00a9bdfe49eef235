"""Actions on a change in history, and on all the changes of a job."""

from typing import TYPE_CHECKING

from console.i18n import tr
from console.store.history import Event
from console.store.jobs import Job
from console.ui.desk.conditions import needs_writing, on
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.activity import tasks
else:
    tasks = LazyModule("console.ui.activity.tasks")


def _on_job_with_changes(desk: Desk) -> object:
    subject = desk.subject
    if isinstance(subject, Job):
        is_idle = subject.id not in desk.account.background.jobs
        return is_idle and desk.account.store.history.domains_changed_by(subject.id, 1)
    return isinstance(subject, Event) and subject.job and subject.changes


SPECS = {
    "put-back": Spec(
        tr("Put back…"), tasks.put_back, on(Event, lambda event: event.changes), needs_writing
    ),
    "put-back-job": Spec(
        tr("Put back the whole job…"),
        tasks.put_back_job,
        _on_job_with_changes,
        needs_writing,
        short=tr("Put back job"),
    ),
    "open-changed": Spec(tr("Open its page"), tasks.open_object, on(Event), short=tr("Open")),
    "change-xml": Spec(tr("Show its XML"), tasks.show_xml, on(Event, lambda event: event.entry)),
}
