"""Actions on jobs."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.i18n import tr
from console.store.jobs import Job, JobState, RowState
from console.store.objects import StoredObject
from console.ui.desk.conditions import Condition, needs_link, needs_writing, on
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec
from console.ui.jobs.picked import PickedPlan
from console.workflows.jobs.standing import UNFINISHED, is_at_work

if TYPE_CHECKING:
    from console.ui.jobs import tasks
else:
    tasks = LazyModule("console.ui.jobs.tasks")


def _on_idle_job(test: Callable[[Job], object]) -> Condition:
    def holds(desk: Desk) -> object:
        job = desk.subject
        return isinstance(job, Job) and test(job) and not is_at_work(desk.account, job)

    return holds


def _runs_here(desk: Desk) -> bool:
    return isinstance(desk.subject, Job) and desk.subject.id in desk.account.background.jobs


def _on_several_domains(desk: Desk) -> object:
    return desk.current and sum(part.limit for part in desk.domain_view.selection) > 1


_UNFINISHED_JOB = _on_idle_job(lambda job: job.state in UNFINISHED)
SPECS = {
    "new-job": Spec(tr("New &job…"), tasks.new_job, obstacle=needs_link, shortcut="Ctrl+J"),
    "job-on-selection": Spec(
        tr("Job on the selection…"), tasks.new_job, _on_several_domains, needs_link
    ),
    "renew-selection": Spec(
        tr("Renew the selection…"),
        tasks.renew_selection,
        _on_several_domains,
        needs_writing,
        "Ctrl+R",
        tr("Renew"),
        operation="renew",
    ),
    "replace": Spec(
        tr("Replace in all domains…"),
        tasks.replace_everywhere,
        on(StoredObject, lambda stored: stored.kind in (Kind.HOST, Kind.CONTACT)),
        needs_writing,
        short=tr("Replace"),
    ),
    "refresh-domain": Spec(
        tr("Refresh all domains"),
        tasks.refresh_domains,
        obstacle=needs_link,
        short=tr("Refresh all"),
    ),
    "start-job": Spec(
        tr("Start"),
        tasks.start,
        _on_idle_job(lambda job: job.state is JobState.PLANNED and job.left),
        needs_link,
    ),
    "leave-out": Spec(
        tr("Leave out"), tasks.leave_out, on(PickedPlan, lambda plan: plan.picked(RowState.WAITING))
    ),
    "put-in": Spec(
        tr("Put in again"),
        tasks.put_in,
        on(PickedPlan, lambda plan: plan.picked(RowState.LEFT_OUT)),
    ),
    "resume-job": Spec(tr("Resume"), tasks.start, _UNFINISHED_JOB, needs_link),
    "pause-job": Spec(
        tr("Pause"),
        tasks.pause,
        lambda desk: (
            _runs_here(desk) and on(Job, lambda job: job.state is not JobState.PLANNING)(desk)
        ),
    ),
    "cancel-job": Spec(
        tr("Cancel job"), tasks.cancel, lambda desk: _runs_here(desk) or _UNFINISHED_JOB(desk)
    ),
    "retry-job": Spec(
        tr("Retry the failed"),
        tasks.retry,
        _on_idle_job(
            lambda job: job.counts[RowState.FAILED] and job.state is not JobState.CANCELLED
        ),
        needs_link,
    ),
    "job-codes": Spec(
        tr("Copy codes"),
        tasks.copy_codes,
        on(Job, lambda job: job.kind in ("codes", "own-issue-code") and job.counts[RowState.DONE]),
    ),
    "export-job": Spec(tr("Export results…"), tasks.export, on(Job), short=tr("Export")),
    "remove-job": Spec(
        tr("Remove job"),
        tasks.remove,
        lambda desk: _on_idle_job(bool)(desk) and not _UNFINISHED_JOB(desk),
    ),
}
