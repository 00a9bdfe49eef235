"""Making a job's plan, and the other things that happen to a job while it is not running."""

import asyncio
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import aclosing
from dataclasses import replace
from decimal import Decimal

from console.epp.namespaces import Kind
from console.epp.national.adapting import fitted_period, require_offered
from console.epp.values import Period, money
from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.safety.payments import Order, under
from console.session.state import IN_BACKGROUND
from console.store.jobs import Job, JobRow, JobState, RowState
from console.store.listing import Listing
from console.workflows.concurrency import batches, in_order
from console.workflows.jobs.base import JobKind, Settings, Work, skipped
from console.workflows.jobs.dns_checks import count_breaking
from console.workflows.jobs.new_hosts import with_findings
from console.workflows.jobs.purchases import agreed_fees
from console.workflows.jobs.standing import UNFINISHED, claim
from console.workflows.jobs.table import KINDS
from console.workflows.queries.prices import has_priced_its_like

RESULT_HEADER = ("name", "result", "detail")


class PlanningCancelled(InputError):
    def __init__(self) -> None:
        super().__init__(tr("The planning was cancelled. Nothing was changed."))


class Planner:
    """Stands among the account's running jobs while a plan is made, to be watched and stopped."""

    def __init__(self) -> None:
        self.prepared = 0  # rows
        self.is_stopped = False
        self._task = asyncio.current_task()
        self._started = time.monotonic()

    def stop(self, end: JobState) -> None:
        if self._task and not self.is_stopped:
            self.is_stopped = True
            self._task.cancel()

    def seconds_left(self, rows_left: int) -> float | None:
        if not self.prepared:
            return None
        return rows_left * (time.monotonic() - self._started) / self.prepared


async def plan_job(
    account: Account,
    kind: str,
    settings: Settings,
    names: Iterable[str],
    codes: Mapping[str, str] | None = None,
    ordered: float | None = None,
    begun: Callable[[int], object] = lambda job_id: None,
) -> int:
    """Changes nothing at the registry. Returns the job's id, which `begun` hears sooner.

    `codes` are secrets, by name. `ordered` is when the user gave this order, if before now.
    """
    if KINDS[kind].changes:
        account.check_writable()
        check_offered(account, KINDS[kind], settings)
    account.run.check_reachable()
    ordered = ordered or time.time()
    job_id = await asyncio.to_thread(
        account.store.jobs.create, kind, settings, names, account.run.id, ordered
    )
    work = Work(account, job_id, settings)
    planner = account.background.jobs[job_id] = Planner()
    token = IN_BACKGROUND.set(True)
    try:
        try:
            begun(job_id)
            account.listener.changed()
            await _keep_secrets(work, codes or {})
            if KINDS[kind].creates_hosts:
                work = replace(work, settings=await with_findings(account, settings))
                account.store.jobs.set_settings(job_id, work.settings)
            with under(Order(ordered, job_id)):
                await _prepare(work, kind, planner)
        finally:
            del account.background.jobs[job_id]
        account.store.jobs.release(job_id, JobState.PLANNED)
    except BaseException:
        await remove_job(account, job_id)
        if planner.is_stopped and (task := asyncio.current_task()) and not task.uncancel():
            raise PlanningCancelled from None
        raise
    finally:
        IN_BACKGROUND.reset(token)
    account.listener.changed()
    return job_id


def check_offered(account: Account, kind: JobKind, settings: Settings) -> None:
    registry = account.features.registry
    require_offered(registry, kind.operation or kind.verb)
    if period := settings.get("period"):
        fitted_period(registry, kind.verb.removesuffix("-request"), Period(*period))


async def _keep_secrets(work: Work, codes: Mapping[str, str]) -> None:
    jobs = work.account.store.jobs
    for row in jobs.rows(work.job_id) if any(codes.values()) else ():
        if code := codes.get(row.name):
            jobs.save_row(work.job_id, replace(row, terms={"has_secret": True}))
            await work.account.secrets.keep(work.code_key(row), code)


async def _prepare(work: Work, kind: str, planner: Planner) -> None:
    account, prepare = work.account, KINDS[kind].prepare
    if prepare is None:
        return
    _skip_what_is_under_way(account, work.job_id, kind)
    waiting = batches(
        account.store.jobs.rows(work.job_id, RowState.WAITING), account.profile.check_batch
    )

    async def prepared(rows: list[JobRow]) -> list[JobRow]:
        return await prepare(work, rows)

    async with aclosing(in_order(account.profile.lanes, prepared, waiting)) as results:
        async for _, rows in results:
            account.store.jobs.save_rows(work.job_id, rows)
            planner.prepared += len(rows)
            account.listener.changed()
    if breaking := count_breaking(account, work.job_id, RowState.LEFT_OUT):
        account.store.jobs.set_settings(work.job_id, {**work.settings, "breaking": breaking})
    _skip_refused_prices(account, work.job_id)
    account.store.jobs.set_price(work.job_id, total_price(account, work.job_id, RowState.WAITING))


def _skip_refused_prices(account: Account, job_id: int) -> None:
    """Where other names have a price, one without could cost anything."""
    is_priced = any(
        "fees" in row.terms for row in account.store.jobs.rows(job_id, RowState.WAITING)
    )
    for row in account.store.jobs.rows(job_id, RowState.WAITING):
        if "price_refusal" in row.terms:
            command, why = row.terms["price_refusal"]
            if is_priced or has_priced_its_like(account, command, row.name):
                told = tr(
                    "The registry would not price it (“{why}”), and a job pays no unknown sum"
                )
                account.store.jobs.save_row(job_id, skipped(row, told.format(why=why)))


def count_not_as_asked(account: Account, job: Job) -> int:
    rows = account.store.jobs.rows(job.id, RowState.DONE) if KINDS[job.kind].changes else ()
    return sum("not_as_asked" in row.terms for row in rows)


def count_renewed_lately(account: Account, job_id: int, *states: RowState) -> int:
    return sum("renewed_lately" in row.terms for row in account.store.jobs.rows(job_id, *states))


def total_price(account: Account, job_id: int, *states: RowState) -> str:
    totals: dict[str | None, Decimal] = defaultdict(Decimal)
    unpriced = 0
    for row in account.store.jobs.rows(job_id, *states):
        unpriced += "fees" not in row.terms
        for fee in agreed_fees(row.terms):
            totals[row.terms["currency"]] += fee.amount
    price = " + ".join(money(total, currency) for currency, total in totals.items())
    if price and unpriced:
        return tr("{price}, and {n:,} with no known price", price=price, n=unpriced)
    return price


def _skip_what_is_under_way(account: Account, job_id: int, kind: str) -> None:
    """Giving the same order again after a crash must not do the finished part twice."""
    others = [
        job for job in account.store.jobs.all() if job.kind == kind and job.state in UNFINISHED
    ]
    states = (RowState.WAITING, RowState.STARTED, RowState.DONE)
    taken = {row.name: job.id for job in others for row in account.store.jobs.rows(job.id, *states)}
    for row in account.store.jobs.rows(job_id) if taken else ():
        if row.name in taken:
            why = tr("It is in the unfinished job {n}: resume or cancel that", n=taken[row.name])
            account.store.jobs.save_row(job_id, skipped(row, why))


def reopen_failed(account: Account, job: Job) -> None:
    """They keep the plan's terms, so a renewal that was made meanwhile is not made again."""
    claim(account, job)
    try:
        for row in account.store.jobs.rows(job.id, RowState.FAILED):
            account.store.jobs.save_row(job.id, replace(row, state=RowState.WAITING))
    finally:
        account.store.jobs.release(job.id, JobState.PAUSED)


async def kept_codes(account: Account, job: Job) -> dict[str, str]:
    work = Work(account, job.id, job.settings)
    rows = account.store.jobs.rows(job.id, RowState.DONE)
    return {
        row.name: code for row in rows if (code := await account.secrets.get(work.code_key(row)))
    }


async def remove_job(account: Account, job_id: int) -> None:
    job = account.store.jobs.get(job_id)
    if job and (KINDS[job.kind].keeps_codes or "answers" in KINDS[job.kind].asks_for):
        for row in account.store.jobs.rows(job_id):
            if KINDS[job.kind].keeps_codes or "has_secret" in row.terms:
                await account.secrets.forget(Work(account, job_id, {}).code_key(row))
    account.store.jobs.remove(job_id)
    account.listener.changed()


def result_rows(account: Account, job_id: int, *states: RowState) -> Iterator[tuple[str, str, str]]:
    return (
        (row.name, row.state.value, row.detail) for row in account.store.jobs.rows(job_id, *states)
    )


def names_using(account: Account, kind: Kind, name: str) -> Iterator[str]:
    """Read lazily, like `names_in`."""
    yield from account.store.objects.domains_using(kind, name)


def names_in(account: Account, listing: Listing) -> Iterator[str]:
    """Read lazily."""
    yield from account.store.lists.own_names(Kind.DOMAIN, listing, account.now())
