"""Bulk jobs: their plans, their progress and a result for each row."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from PySide6.QtWidgets import QProgressBar

from console.epp.names import to_unicode
from console.i18n import moment_text, span_text, tr
from console.safety.account import Account
from console.session.state import State
from console.store.jobs import Job, JobRow, JobState, RowState
from console.store.listing import Listing
from console.ui.desk.desk import Desk
from console.ui.panes.listing import PAGE, ListPane
from console.ui.widgets.badges import Badge
from console.ui.widgets.basics import ActionButton, Notice, column, holding, label, named, row
from console.ui.widgets.fields import choice
from console.ui.widgets.table import Cell, Column, Table
from console.ui.widgets.theme import Tone
from console.workflows.jobs.planning import is_at_work, is_interrupted
from console.workflows.jobs.table import KINDS

_JOB_STATES = {
    JobState.PLANNING: Badge(tr("Planning"), Tone.INFO),
    JobState.PLANNED: Badge(tr("Planned"), Tone.INFO),
    JobState.RUNNING: Badge(tr("Running"), Tone.INFO),
    JobState.PAUSED: Badge(tr("Paused"), Tone.WARN),
    JobState.HALTED: Badge(tr("Halted"), Tone.BAD),
    JobState.CANCELLED: Badge(tr("Cancelled"), Tone.PLAIN),
    JobState.DONE: Badge(tr("Done"), Tone.GOOD),
}
_ROW_STATES = {
    RowState.WAITING: Badge(tr("To do"), Tone.PLAIN),
    RowState.STARTED: Badge(tr("Started"), Tone.INFO),
    RowState.SKIPPED: Badge(tr("Skipped"), Tone.WARN),
    RowState.DONE: Badge(tr("Done"), Tone.GOOD),
    RowState.CHANGED: Badge(tr("Changed"), Tone.INFO),
    RowState.FAILED: Badge(tr("Failed"), Tone.BAD),
}
_ROW_COLUMNS = (
    Column(tr("Name"), "", 30, lambda item: Cell(to_unicode(item.name), item.name)),
    Column(tr("Result"), "", 10, lambda item: Cell(badges=(_ROW_STATES[item.state],))),
    Column(tr("Detail"), "", 0, lambda item: Cell(item.detail, item.detail)),
)
_BUTTONS = ("pause-job", "retry-job", "cancel-job", "job-codes", "export-job", "remove-job")


def _tally(job: Job) -> str:
    return " · ".join(
        f"{count:,} {_ROW_STATES[state].text.lower()}"
        for state, count in job.counts.items()
        if count
    )


@dataclass(frozen=True)
class _Shown:
    job: Job
    rows: Sequence[JobRow]
    seconds_left: float | None


class JobsPane(ListPane):
    def __init__(self, desk: Desk) -> None:
        self._rows_wanted = PAGE
        self._state = ""
        self._results = Table(tr("Rows"), _ROW_COLUMNS)
        self._summary, self._note = label(wrap=True), Notice()
        self._progress = named(QProgressBar(textVisible=False), tr("Progress"))
        self._which = named(
            choice({"": tr("All rows")} | {s.value: b.text for s, b in _ROW_STATES.items()}),
            tr("Rows to show"),
        )
        starters = (
            ActionButton(desk.actions[key], "primary") for key in ("start-job", "resume-job")
        )
        top = row(
            self._summary,
            self._which,
            *starters,
            *(ActionButton(desk.actions[key]) for key in _BUTTONS),
        )
        top.setStretch(0, 1)
        self._head = holding(column(top, self._progress, self._note, margins=(16, 10, 16, 4)))
        super().__init__(
            desk,
            "jobs",
            tr("Jobs"),
            views={"all": tr("All"), "open": tr("Unfinished")},
            columns=(
                Column(tr("Job"), "", 26, lambda job: Cell(f"{job.id}  {KINDS[job.kind].title}")),
                Column(
                    tr("Ordered"), "", 18, lambda job: Cell(moment_text(job.created), ink="muted")
                ),
                Column(tr("State"), "", 12, lambda job: Cell(badges=(self._badge(job),))),
                Column(tr("Rows"), "", 0, lambda job: Cell(_tally(job))),
            ),
            tools="new-job",
            when_empty=tr(
                "No jobs yet.\n\nA job does one thing to many domains. You see its plan before "
                "anything changes."
            ),
            details=holding(column(self._head, self._results, spacing=0)),
            stacked=True,
        )
        self._which.currentIndexChanged.connect(lambda: self._show_rows(PAGE))
        self._results.rows.more_wanted.connect(lambda: self._show_rows(2 * self._rows_wanted))

    def rows(self, account: Account, listing: Listing) -> Sequence[Job]:
        ended = (JobState.DONE, JobState.CANCELLED) if listing.view == "open" else ()
        return [
            job
            for job in account.store.jobs.all()
            if job.state not in ended and listing.needle in KINDS[job.kind].title.casefold()
        ]

    def key_of(self, item: Job) -> int:
        return item.id

    def details(self, account: Account, key: int) -> tuple[object, _Shown | None]:
        if (job := account.store.jobs.get(key)) is None:
            return None, None
        states = [RowState(self._state)] if self._state else []
        rows = list(islice(account.store.jobs.rows(key, *states), self._rows_wanted))
        runner = account.background.jobs.get(key)
        return job, _Shown(job, rows, runner.seconds_left(job.left) if runner else None)

    def show_details(self, details: _Shown | None) -> None:
        self._head.setVisible(details is not None)
        self._results.setVisible(details is not None)
        self._results.rows.show(details.rows if details else ())
        if details is None:
            return
        job = details.job
        self._results.rows.has_more = len(details.rows) >= self._rows_wanted
        price = job.price and tr("Total price {price}", price=job.price)
        left = details.seconds_left and tr("{span} left", span=span_text(details.seconds_left))
        self._summary.setText(" · ".join(part for part in (_tally(job), price, left) if part))
        self._progress.setRange(0, 0 if job.state is JobState.PLANNING else max(job.total, 1))
        self._progress.setValue(job.total - job.left)
        self._progress.setVisible(job.state is not JobState.PLANNED)
        if job.state is JobState.PLANNED:
            self._note.tell(tr("This is the plan. Nothing is changed until you start it."))
        elif self._waits_for_link(job):
            waiting = tr("The link is down. The job goes on by itself once it is back.")
            self._note.tell(waiting, Tone.WARN)
        else:
            self._note.tell(job.note, Tone.BAD)

    def _show_rows(self, count: int) -> None:
        self._rows_wanted, self._state = count, self._which.currentData()
        self.ask_anew()

    def _waits_for_link(self, job: Job) -> bool:
        account = self.desk.account
        return job.id in account.background.jobs and account.state is State.RECONNECTING

    def _badge(self, job: Job) -> Badge:
        if self._waits_for_link(job):
            return Badge(tr("Waiting"), Tone.WARN)
        account = self.desk.account
        abandoned = job.state is JobState.PLANNING and not is_at_work(account, job)
        return (
            Badge(tr("Interrupted"), Tone.WARN)
            if abandoned or is_interrupted(account, job)
            else _JOB_STATES[job.state]
        )
