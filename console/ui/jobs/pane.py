"""Bulk jobs: their plans, their progress and a result for each row."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QProgressBar, QTableView

from console.epp.names import to_unicode
from console.i18n import moment_text, span_text, tr
from console.records import dataclass
from console.safety.account import Account
from console.session.state import State
from console.store.jobs import Job, JobRow, JobState, RowState
from console.store.listing import Listing
from console.ui.desk.desk import Desk
from console.ui.desk.menus import fill_menu
from console.ui.jobs.advice import PlanAdvice
from console.ui.jobs.picked import PickedPlan
from console.ui.panes.listing import PAGE, ListPane
from console.ui.widgets.badges import Badge
from console.ui.widgets.basics import ActionButton, Notice, column, holding, label, named, row
from console.ui.widgets.fields import choice
from console.ui.widgets.table import Cell, Column, Table
from console.ui.widgets.theme import Tone
from console.workflows.jobs.planning import Planner
from console.workflows.jobs.results import with_changes
from console.workflows.jobs.standing import is_abandoned, is_at_work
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
    RowState.LEFT_OUT: Badge(tr("Left out"), Tone.WARN),
    RowState.DONE: Badge(tr("Done"), Tone.GOOD),
    RowState.CHANGED: Badge(tr("Changed"), Tone.INFO),
    RowState.FAILED: Badge(tr("Failed"), Tone.BAD),
}
_ROW_COLUMNS = (
    Column(tr("Name"), "", 30, lambda item: Cell(to_unicode(item.name), item.name)),
    Column(tr("Result"), "", 10, lambda item: Cell(badges=(_ROW_STATES[item.state],))),
    Column(tr("Detail"), "", 0, lambda item: Cell(item.detail, item.detail)),
)
_ROW_ACTIONS = ("leave-out", "put-in")
_BUTTONS = (
    "pause-job",
    "retry-job",
    "cancel-job",
    "put-back-job",
    "job-codes",
    "export-job",
    "remove-job",
)


def _tally(job: Job) -> str:
    if job.state is JobState.PLANNING:
        return tr("{n:,} to plan", n=job.total)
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
    planned: int | None  # how many rows, while this console is planning them
    is_abandoned: bool

    def keeps_places_in(self, later: "_Shown") -> bool:
        """If not, a selection would come to lie on other rows."""
        pairs = zip(self.rows, later.rows, strict=False)
        return self.job.id == later.job.id and all(a.position == b.position for a, b in pairs)


class JobsPane(ListPane):
    def __init__(self, desk: Desk) -> None:
        self._rows_wanted = PAGE
        self._state = ""
        self._results = Table(tr("Rows"), _ROW_COLUMNS)
        self._results.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        self._shown: _Shown | None = None
        self._summary, self._note = label(wrap=True), Notice()
        self._advice = PlanAdvice(desk)
        self._plan_note = Notice(
            "",
            Tone.INFO,
            *(ActionButton(desk.actions[key], stays=True) for key in _ROW_ACTIONS),
        )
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
        self._head = holding(
            column(
                top,
                self._progress,
                self._note,
                self._advice,
                self._plan_note,
                margins=(16, 10, 16, 4),
            )
        )
        super().__init__(
            desk,
            "jobs",
            tr("Jobs"),
            views={"all": tr("All"), "open": tr("Unfinished")},
            columns=(
                Column(tr("Job"), "", 26, lambda job: Cell(f"{job.id}  {KINDS[job.kind].title}")),
                Column(
                    tr("Ordered"), "", 23, lambda job: Cell(moment_text(job.created), ink="muted")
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
        self._results.selectionModel().selectionChanged.connect(self._offer_picked)
        self._results.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._results.customContextMenuRequested.connect(self._show_row_menu)
        self._row_menu = fill_menu(QMenu(self), desk, " ".join(_ROW_ACTIONS))

    def rows(self, account: Account, listing: Listing) -> Sequence[Job]:
        ended = (JobState.DONE, JobState.CANCELLED) if listing.view == "open" else ()
        return [
            job if is_at_work(account, job) else replace(job, run="")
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
        rows = with_changes(account, job, rows)
        runner = account.background.jobs.get(key)
        planned = runner.prepared if isinstance(runner, Planner) else None
        seconds = runner.seconds_left(max(job.left - (planned or 0), 0)) if runner else None
        return job, _Shown(job, rows, seconds, planned, is_abandoned(account, job))

    def present(self, loaded: Any) -> None:
        before, shown = self._shown, loaded.details
        if not (before and shown and before.keeps_places_in(shown)):
            self._results.clearSelection()
        super().present(replace(loaded, subject=self._with_picked(shown)) if shown else loaded)

    def show_details(self, details: _Shown | None) -> None:
        self._shown = details
        self._head.setVisible(details is not None)
        self._results.setVisible(details is not None)
        self._results.rows.show(details.rows if details else ())
        if details is None:
            return
        job, is_abandoned_plan = details.job, details.is_abandoned
        self._results.rows.has_more = len(details.rows) >= self._rows_wanted
        tally, finished = _tally(job), job.total - job.left
        if details.planned is not None:
            finished += details.planned
            tally = tr("Planning: {n:,} of {total:,}", n=details.planned, total=job.total)
        price = job.price and tr("Total price {price}", price=job.price)
        left = details.seconds_left and tr("{span} left", span=span_text(details.seconds_left))
        who = self.desk.account.store.database.is_shared and tr("Ordered by {who}", who=job.who)
        self._summary.setText(" · ".join(part for part in (tally, price, left, who) if part))
        is_unmeasured = job.state is JobState.PLANNING and details.planned is None
        self._progress.setRange(0, 0 if is_unmeasured else max(job.total, 1))
        self._progress.setValue(finished)
        self._progress.setVisible(job.state is not JobState.PLANNED and not is_abandoned_plan)
        self._advice.show_for(job, is_abandoned_plan)
        is_plan = job.state is JobState.PLANNED
        self._plan_note.tell(
            tr("This is the plan. Nothing is changed until you start it.") if is_plan else ""
        )
        if self._waits_for_link(job):
            waiting = tr("The link is down. The job goes on by itself once it is back.")
            self._note.tell(waiting, Tone.WARN)
        else:
            self._note.tell(job.note, Tone.BAD)

    def _offer_picked(self) -> None:
        job, shown = self.desk.subject, self._shown
        if shown and isinstance(job, Job) and job.id == shown.job.id:
            self.desk.select(self._with_picked(shown))

    def _with_picked(self, shown: _Shown) -> Job:
        runs = self._results.selected_runs()
        rows = [row for top, length in runs for row in shown.rows[top : top + length]]
        return PickedPlan.of(shown.job, rows)

    def _show_row_menu(self, point: QPoint) -> None:
        if isinstance(self.desk.subject, PickedPlan):
            self._row_menu.popup(self._results.viewport().mapToGlobal(point))

    def _show_rows(self, count: int) -> None:
        self._rows_wanted, self._state = count, self._which.currentData()
        self.ask_anew()

    def _waits_for_link(self, job: Job) -> bool:
        account = self.desk.account
        runs_here = job.state is JobState.RUNNING and job.id in account.background.jobs
        return runs_here and account.state is State.RECONNECTING

    def _badge(self, job: Job) -> Badge:
        if self._waits_for_link(job):
            return Badge(tr("Waiting"), Tone.WARN)
        if job.state in (JobState.PLANNING, JobState.RUNNING) and not job.run:
            return Badge(tr("Interrupted"), Tone.WARN)
        return _JOB_STATES[job.state]
