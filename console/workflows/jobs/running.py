"""Running a job: at most once for each row, whatever breaks on the way."""

import asyncio
import time
from collections.abc import Iterator
from dataclasses import replace

from console.epp.intent import Intent
from console.epp.namespaces import Kind
from console.epp.results import Code, Refused
from console.errors import (
    ConsoleError,
    InputError,
    LinkError,
    ProtocolError,
    StoreUnreachable,
)
from console.i18n import tr
from console.safety.account import Account
from console.safety.payments import Order, OutcomeUnknown, PaymentBarred, under
from console.safety.settling import settle
from console.session.state import IN_BACKGROUND, State
from console.store.jobs import Job, JobRow, JobState, RowState
from console.store.journal import Entry, Outcome
from console.store.objects import Holding
from console.workflows.concurrency import batches
from console.workflows.follow_ups import follow_up_payment
from console.workflows.jobs.base import Work, done, skipped
from console.workflows.jobs.planning import count_not_as_asked
from console.workflows.jobs.saving import Saver
from console.workflows.jobs.standing import JobTaken, claim, is_at_work
from console.workflows.jobs.table import KINDS
from console.workflows.queries.objects import read_unknown_links

REFUSALS_IN_A_ROW = 10
_TRIES = 5
_HISTORY = 50
_MOST_LINKS_UNASKED = 100


class Runner:
    """`patience` is how long to wait for a broken link to come back; None is for ever."""

    def __init__(self, account: Account, job: Job, patience: float | None) -> None:
        self.failure: ConsoleError | None = None
        self._account = account
        self._job = job
        self._patience = patience
        self._kind = KINDS[job.kind]
        self._work = Work(account, job.id, job.settings)
        self._end: JobState | None = None
        self._wish: JobState | None = None  # unlike `_end`, no failure overwrites it
        self._stopping = asyncio.Event()
        self._refusals = self._finished = 0
        self._saver = Saver(self._work, at_once=self._kind.changes)
        self._started = time.monotonic()

    def stop(self, end: JobState) -> None:
        """The rows in flight are finished first."""
        self._end = self._end or end
        self._wish = self._wish or end
        self._stopping.set()

    def seconds_left(self, rows_left: int) -> float | None:
        if not self._finished or self._account.state is not State.CONNECTED:
            return None
        return rows_left * (time.monotonic() - self._started) / self._finished

    async def run(self) -> None:
        account, job = self._account, self._job
        if self._kind.changes:
            account.check_writable()
        with account.run.undisturbed():
            claim(account, job)
            try:
                await self._run_claimed()
            except StoreUnreachable:
                account.background.cut_off[job.id] = self._wish
                account.listener.changed()
                raise

    async def _run_claimed(self) -> None:
        account, job = self._account, self._job
        account.background.jobs[job.id] = self
        token = IN_BACKGROUND.set(True)
        try:
            with under(Order(job.created.timestamp(), job.id)):
                await self._run_rows()
        except BaseException:
            self._end = JobState.RUNNING  # with no run, that reads as interrupted
            raise
        finally:
            IN_BACKGROUND.reset(token)
            try:
                # First, or another thread sees a stopped job with rows to do.
                await self._saver.finish()
            finally:
                del account.background.jobs[job.id]
            self._release()

    async def _run_rows(self) -> None:
        profile = self._account.profile
        rows = self._account.store.jobs.rows(self._job.id, RowState.WAITING, RowState.STARTED)
        queue = batches(rows, self._kind.batch(profile))
        while self._kind.changes and (first := next(queue, None)):
            await self._lane(iter([first]))  # alone: it may create the hosts that all will use
            if self._end or not self._has_hosts_to_create():
                break
        # More for queries, so that the next is ready when an answer frees the line.
        count = profile.lanes * (1 if self._kind.changes else 3)
        lanes = [asyncio.create_task(self._lane(queue)) for _ in range(count)]
        try:
            await asyncio.gather(*lanes)
            await self._saver.wait()
        finally:
            for lane in lanes:
                lane.cancel()
            await asyncio.gather(*lanes, return_exceptions=True)

    def _has_hosts_to_create(self) -> bool:
        names = self._job.settings.get("new_hosts", ())
        hosts = (self._account.store.objects.row(Kind.HOST, name) for name in names)
        return any(host is None or host.holding is Holding.GONE for host in hosts)

    async def _lane(self, queue: Iterator[list[JobRow]]) -> None:
        while self._end is None and (rows := next(queue, None)):
            ended = await self._see_through(rows)
            self._finished += len(rows)
            await self._saver.add(ended)

    async def _see_through(self, rows: list[JobRow]) -> list[JobRow]:
        """The rows as they ended. Those that it leaves out stay open for a later run."""
        for tries_left in reversed(range(_TRIES)):
            try:
                results = await self._attempt(rows)
            except PaymentBarred as bar:
                return [self._barred(row, bar) for row in rows]
            except (LinkError, OutcomeUnknown) as error:
                if type(error) is ProtocolError:  # a whole answer, but of no use
                    return self._fail(rows, error)
                if not await self._link_is_back() or (
                    not tries_left and isinstance(error, LinkError)
                ):
                    return self._halt(error)
            except Refused as refusal:
                return self._after_refusal(rows, refusal)
            except InputError as error:
                return self._fail(rows, error)
            else:
                self._refusals = 0
                return results
        return []

    async def _attempt(self, rows: list[JobRow]) -> list[JobRow]:
        if not self._kind.changes:
            return await self._kind.act(self._work, rows)
        if ended := await self._as_journalled(rows[0]):
            return [ended]
        self._account.run.check_reachable()
        self._account.store.jobs.save_row(self._job.id, replace(rows[0], state=RowState.STARTED))
        try:
            results = await self._kind.act(self._work, rows)
        except (InputError, Refused) as error:
            # What stands in the way may be this row's own earlier try, which has just landed.
            if ended := await self._as_journalled(rows[0]):
                return [ended]
            if self._may_be_done(rows[0], error):
                return [done(rows[0], error.message, RowState.STARTED)]
            raise
        if results[0].state is RowState.SKIPPED and (ended := await self._as_journalled(rows[0])):
            return [ended]  # likewise
        return results

    def _barred(self, row: JobRow, bar: PaymentBarred) -> JobRow:
        """While a rival payment is undecided, the row's own lost try may yet be the one to land."""
        changes = self._account.store.journal.changes_to(row.name)
        is_decided = any(entry.id == bar.entry_id and entry.took_effect for entry in changes)
        if not is_decided and any(entry.may_land_late for entry in self._tries(row)):
            return done(row, bar.message, RowState.STARTED)
        return skipped(row, bar.message)

    def _may_be_done(self, row: JobRow, error: ConsoleError) -> bool:
        """While only a reading can tell whether a row is done, a refused one does not fail it."""
        journal = self._account.store.journal
        refused = journal.get(error.entry_id) if error.entry_id else None
        is_unread = refused is not None and not refused.intent.changes
        if self._kind.verb:
            is_gone = refused is not None and refused.code == Code.NOT_FOUND
            return is_unread and not is_gone and any(e.may_land_late for e in self._tries(row))
        return any(
            entry.job == self._job.id and (entry.is_open or (is_unread and entry.took_effect))
            for entry in journal.history(Kind.DOMAIN, row.name, _HISTORY)
        )

    def _tries(self, row: JobRow) -> list[Entry]:
        """Newest first."""
        return [
            entry
            for entry in self._account.store.journal.history(Kind.DOMAIN, row.name, _HISTORY)
            if entry.job == self._job.id
            and entry.intent.verb == self._kind.verb
            and self._kind.request_holds in entry.request
        ]

    async def _as_journalled(self, row: JobRow) -> JobRow | None:
        """How an earlier try ended; None if it is safe to try again."""
        account = self._account
        for entry in self._tries(row):
            account.recorder.adopt_orphans()
            outcome = await settle(account, entry.id)
            if outcome in (Outcome.APPLIED, Outcome.PENDING):
                return done(row, tr("Done; confirmed after an interruption"))
            if outcome in (Outcome.UNKNOWN, Outcome.SENT):
                why = tr("Its outcome is unknown; the XML inspector has it")
                return done(row, why, RowState.STARTED)
        return None

    async def _link_is_back(self) -> bool:
        line = self._account.line
        waits = [asyncio.create_task(line.settled()), asyncio.create_task(self._stopping.wait())]
        try:
            await asyncio.wait(waits, timeout=self._patience, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for wait in waits:
                wait.cancel()
        self._started, self._finished = time.monotonic(), 0  # the wait says nothing of the pace
        return self._end is None and self._account.state is State.CONNECTED

    def _after_refusal(self, rows: list[JobRow], refusal: Refused) -> list[JobRow]:
        waiting = [replace(row, state=RowState.WAITING) for row in rows]
        if not refusal.is_about_object:
            self._halt(refusal)
            return waiting
        self._refusals += 1
        if self._refusals >= REFUSALS_IN_A_ROW:
            refusal.advice = tr("The job halted after {n} refusals in a row.", n=REFUSALS_IN_A_ROW)
            self._halt(refusal)
        if refusal.code == Code.FAILED and self._kind.changes:
            # The registry's fault may pass, or be with this name alone: the others go first.
            self.failure = self.failure or refusal
            return waiting
        return self._fail(rows, refusal)

    def _fail(self, rows: list[JobRow], error: ConsoleError) -> list[JobRow]:
        return [done(row, error.message, RowState.FAILED) for row in rows]

    def _halt(self, error: ConsoleError) -> list[JobRow]:
        if self._end is None:
            self.failure = error
            self.stop(JobState.HALTED)
        return []

    def _release(self) -> None:
        account = self._account
        job = account.store.jobs.get(self._job.id) or self._job
        if job.run != account.run.id:  # a colleague took it over while we were cut off
            return
        note = str(self.failure or "")
        if job.left and self._end is None and not note:
            note = tr("Some outcomes are unknown. Settle them, then resume.")
        account.store.jobs.release(
            job.id, (self._end or JobState.HALTED) if job.left else JobState.DONE, note
        )
        account.listener.changed()


async def launch(account: Account, job_id: int, *, if_free: bool = False) -> None:
    """Run it in the background, for as long as the profile is connected."""

    async def run(job: Job) -> None:
        try:
            await Runner(account, job, patience=None).run()
        except JobTaken:
            if if_free:
                return
            raise
        if (ended := account.store.jobs.get(job_id)) and ended.state in (
            JobState.DONE,
            JobState.HALTED,
        ):
            off = count_not_as_asked(account, ended)
            is_well = ended.state is JobState.DONE and not (ended.counts[RowState.FAILED] or off)
            if job.kind == "refresh" and ended.state is JobState.DONE:
                IN_BACKGROUND.set(True)
                await read_unknown_links(account, _MOST_LINKS_UNASKED)
            account.listener.job_ended(_describe_end(ended, off), is_well)
        if Intent(KINDS[job.kind].verb, Kind.DOMAIN).billable:
            await follow_up_payment(account)

    if job := account.store.jobs.get(job_id):
        account.background.spawn(run(job))
        await asyncio.sleep(0)  # by then it has claimed the job


def _describe_end(job: Job, not_as_asked: int) -> str:
    if job.state is JobState.HALTED:
        return tr("Job {n} has halted. {why}", n=job.id, why=job.note)
    changed, failed = job.counts[RowState.CHANGED], job.counts[RowState.FAILED]
    parts = (
        tr("Job {n} ({what}) is done.", n=job.id, what=KINDS[job.kind].title),
        failed and tr("{n:,} of {total:,} failed.", n=failed, total=job.total),
        changed and tr("Not as last known, or not ours: {n:,}. Jobs lists them.", n=changed),
        not_as_asked and tr("Not as asked: {n:,}. Their rows say how.", n=not_as_asked),
    )
    return " ".join(part for part in parts if part)


async def stop(account: Account, job_id: int, end: JobState) -> None:
    if runner := account.background.jobs.get(job_id):
        runner.stop(end)
        if account.store.database.is_shared and isinstance(runner, Runner):
            account.store.jobs.foretell(job_id, account.run.id, end)
    elif (job := account.store.jobs.get(job_id)) and not is_at_work(account, job):
        account.store.jobs.release(job_id, end)
