"""Actions on jobs."""

from collections.abc import Callable

from console.i18n import tr
from console.store.jobs import Job, JobState, RowState
from console.ui import conditions as when
from console.ui.conditions import Condition, needs_link
from console.ui.desk import Desk
from console.ui.flows import jobs
from console.ui.spec import Spec
from console.workflows.jobs.planning import is_at_work


def _on_idle_job(test: Callable[[Job], object]) -> Condition:
    def holds(desk: Desk) -> object:
        job = desk.subject
        return isinstance(job, Job) and test(job) and not is_at_work(desk.registry, job)

    return holds


def _runs_here(desk: Desk) -> bool:
    return isinstance(desk.subject, Job) and desk.subject.id in desk.registry.runners


_UNFINISHED_JOB = _on_idle_job(
    lambda job: job.state in (JobState.RUNNING, JobState.PAUSED, JobState.HALTED)
)
SPECS = {
    "new-job": Spec(tr("New &job…"), jobs.new_job, obstacle=needs_link, shortcut="Ctrl+J"),
    "job-on-selection": Spec(
        tr("Job on the selection…"),
        jobs.new_job,
        lambda desk: desk.current and sum(part.limit for part in desk.domain_view.selection) > 1,
        needs_link,
    ),
    "start-job": Spec(
        tr("Start"),
        jobs.start,
        _on_idle_job(lambda job: job.state is JobState.PLANNED and job.left),
        needs_link,
    ),
    "resume-job": Spec(tr("Resume"), jobs.start, _UNFINISHED_JOB, needs_link),
    "pause-job": Spec(tr("Pause"), jobs.pause, _runs_here),
    "cancel-job": Spec(
        tr("Cancel job"), jobs.cancel, lambda desk: _runs_here(desk) or _UNFINISHED_JOB(desk)
    ),
    "retry-job": Spec(
        tr("Retry the failed"),
        jobs.retry,
        _on_idle_job(
            lambda job: job.counts[RowState.FAILED] and job.state is not JobState.CANCELLED
        ),
        needs_link,
    ),
    "job-codes": Spec(
        tr("Copy codes"),
        jobs.copy_codes,
        when.on(Job, lambda job: job.kind == "codes" and job.counts[RowState.DONE]),
    ),
    "export-job": Spec(tr("Export results…"), jobs.export, when.on(Job), short=tr("Export")),
    "remove-job": Spec(
        tr("Remove job"),
        jobs.remove,
        lambda desk: _on_idle_job(bool)(desk) and not _UNFINISHED_JOB(desk),
        short=tr("Remove"),
    ),
}
