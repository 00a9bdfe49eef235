"""Ordering, running and looking after bulk jobs."""

import asyncio
from collections.abc import Callable, Coroutine, Iterable, Mapping
from functools import partial
from itertools import chain
from typing import Any

from console.epp.intent import Intent
from console.epp.namespaces import Kind
from console.epp.values import Period
from console.errors import InputError
from console.i18n import tr, tr_count
from console.safety.account import Account
from console.store.jobs import Job, JobState, RowState
from console.store.listing import Listing
from console.store.transfers import TransferRow
from console.ui.desk import selection
from console.ui.desk.desk import Desk
from console.ui.forms.confirm import confirm, confirm_commands
from console.ui.forms.dialog import choose_files
from console.ui.jobs.form import JobForm
from console.ui.jobs.picked import PickedPlan
from console.ui.portfolio.tasks import TABLE_PATTERNS
from console.ui.widgets.places import Place
from console.ui.widgets.theme import Tone
from console.workflows.jobs import planning, results, revising
from console.workflows.jobs.base import Settings
from console.workflows.jobs.dns_checks import count_breaking
from console.workflows.jobs.new_hosts import describe_findings
from console.workflows.jobs.running import launch, stop
from console.workflows.jobs.table import KINDS
from console.workflows.portfolio.tables import save_table

_OPEN = (RowState.WAITING, RowState.STARTED)


def selected(desk: Desk) -> Job:
    assert isinstance(desk.subject, Job)
    return desk.subject


async def _sources(desk: Desk) -> dict[str, Iterable[str]]:
    account, view = desk.account, desk.domain_view
    sources: dict[str, Iterable[str]] = {}
    if isinstance(desk.subject, TransferRow):
        rows = await desk.bridge.call(
            lambda: account.store.transfers.rows(Listing(view="outgoing"))
        )
        outgoing = [row.name for row in rows if row.kind is Kind.DOMAIN]
        sources[tr("The outgoing transfers ({n:,})", n=len(outgoing))] = outgoing
    elif view.selection:
        count = sum(part.limit for part in view.selection)
        names = chain.from_iterable(planning.names_in(account, part) for part in view.selection)
        sources[tr("The selection ({n:,})", n=count)] = names
    return sources | {tr("All in the Domains view"): planning.names_in(account, view.whole)}


async def new_job(desk: Desk) -> None:
    await _order(desk, JobForm(desk, desk.account, await _sources(desk)))


async def renew_selection(desk: Desk) -> None:
    await _order(desk, JobForm(desk, desk.account, await _sources(desk), "renew"))


async def replace_everywhere(desk: Desk) -> None:
    old = selection.selected(desk)
    (kind,) = (key for key in KINDS if KINDS[key].replaces is old.kind)
    await _order(desk, JobForm(desk, desk.account, await _sources(desk), kind, old.name))


async def _order(desk: Desk, form: JobForm) -> None:
    account = desk.account
    if await form.fill_in():
        await order_job(desk, account, form.kind, form.settings(), form.names, form.codes)


async def order_job(
    desk: Desk,
    account: Account,
    kind: str,
    settings: Settings,
    names: Iterable[str],
    codes: Mapping[str, str] | None = None,
) -> None:
    """Make its plan, with the Jobs pane showing how far that is."""
    show = _shower(desk, account)
    await _watch(desk, planning.plan_job(account, kind, settings, names, codes, begun=show))


async def plan_again(desk: Desk, job: Job, settings: Settings) -> None:
    account = desk.account
    await _watch(desk, revising.plan_again(account, job, settings, _shower(desk, account)))


def _shower(desk: Desk, account: Account) -> Callable[[int], None]:
    return lambda job_id: desk.bridge.post(lambda: desk.go(Place("jobs", "all", job_id), account))


async def _watch(desk: Desk, planned: Coroutine[Any, Any, int]) -> None:
    try:
        await desk.work(planned)
    except planning.PlanningCancelled as cancelled:
        desk.say(cancelled.message)


async def leave_out(desk: Desk) -> None:
    await _move_picked(desk, RowState.WAITING, RowState.LEFT_OUT)


async def put_in(desk: Desk) -> None:
    await _move_picked(desk, RowState.LEFT_OUT, RowState.WAITING)


async def _move_picked(desk: Desk, old: RowState, new: RowState) -> None:
    account, plan = desk.account, selected(desk)
    assert isinstance(plan, PickedPlan)
    await desk.store(lambda: revising.move_rows(account, plan.id, plan.picked(old), old, new))


async def refresh_domains(desk: Desk) -> None:
    account = desk.account
    names = planning.names_in(account, Listing())
    job_id = await desk.work(planning.plan_job(account, "refresh", {}, names))
    await desk.work(launch(account, job_id))
    desk.say(tr("Refreshing. Jobs shows the progress, and what has changed."))


async def start(desk: Desk) -> None:
    account, job = desk.account, selected(desk)
    read = partial(account.store.jobs.get, job.id)
    latest = await desk.bridge.call(read)  # rows may have been left out a moment ago
    job = latest or job
    if job.state is JobState.PLANNED and job.settings.get("near_matches"):
        title, findings = tr("Is the name server spelt right?"), describe_findings(job.settings)
        if not await confirm(desk, title, findings, tr("Start as typed")):
            return
    if await _confirmed(desk, account, job, *_OPEN):
        now = await desk.bridge.call(read)
        if now and (now.left > job.left or now.price != job.price):
            raise InputError(tr("The plan was changed meanwhile. Look at it again."))
        await desk.work(launch(account, job.id))


async def retry(desk: Desk) -> None:
    account, job = desk.account, selected(desk)
    if await _confirmed(desk, account, job, *_OPEN, RowState.FAILED):
        await desk.store(lambda: planning.reopen_failed(account, job))
        await desk.work(launch(account, job.id))


async def _confirmed(desk: Desk, account: Account, job: Job, *states: RowState) -> bool:
    kind, count = KINDS[job.kind], sum(job.counts[state] for state in states)
    if not kind.changes:
        return True
    summary = tr_count("{what}: {n} domain", "{what}: {n} domains", count, what=kind.title)
    if period := job.settings.get("period"):
        summary = tr("{what}, for {period}", what=summary, period=Period(*period).words)
    # Any change in bulk is serious; for a delete, the number stands in for the name to type.
    intent = Intent(
        kind.verb if kind.verb not in ("", "update", "transfer-reject") else "bulk",
        Kind.DOMAIN,
        f"{count} domain" if count == 1 else f"{count} domains",
    )
    again = await desk.bridge.call(lambda: planning.count_renewed_lately(account, job.id, *states))
    text = tr_count(
        "{n} of these domains was renewed in the last days. The plan says when.",
        "{n} of these domains were renewed in the last days. The plan says when.",
        again,
    )
    if again and not await confirm(desk, tr("Renew again?"), text, tr("Renew again")):
        return False
    if not await _may_break_dns(desk, account, job, *states):
        return False
    price = await desk.bridge.call(lambda: planning.total_price(account, job.id, *states))
    return await confirm_commands(desk, account, summary, [intent], price)


async def _may_break_dns(desk: Desk, account: Account, job: Job, *states: RowState) -> bool:
    count = await desk.bridge.call(lambda: count_breaking(account, job.id, *states))
    text = tr_count(
        "The DNS check says that {n} domain will stop working. Its row says why.",
        "The DNS check says that {n} domains will stop working. Their rows say why.",
        count,
    )
    title = tr_count("Take {n} domain off the air?", "Take {n} domains off the air?", count)
    return not count or await confirm(desk, title, text, tr("Send anyway"), danger=True)


async def pause(desk: Desk) -> None:
    await desk.work(stop(desk.account, selected(desk).id, JobState.PAUSED))


async def cancel(desk: Desk) -> None:
    await desk.work(stop(desk.account, selected(desk).id, JobState.CANCELLED))


async def export(desk: Desk) -> None:
    rows = results.exported_rows(desk.account, selected(desk))
    for path in await choose_files(
        desk.front(), tr("Export the results"), TABLE_PATTERNS, saving="results.csv"
    ):
        await desk.work(asyncio.to_thread(save_table, path, planning.RESULT_HEADER, rows))
        desk.say(tr("Exported to {file}", file=path.name), Tone.GOOD)


async def copy_codes(desk: Desk) -> None:
    account, job = desk.account, selected(desk)
    if not (codes := await desk.work(planning.kept_codes(account, job))):
        is_others = job.who and job.who != account.store.database.who
        theirs = tr("{who} ordered it, so look in that keyring.", who=job.who)
        raise InputError(
            tr("Your keyring does not have this job's codes."), theirs * bool(is_others)
        )
    await desk.store(
        lambda: account.store.history.note_codes(Kind.DOMAIN, codes, "copy-code", job.id)
    )
    desk.clipboard.copy_secret("\n".join(f"{name}\t{code}" for name, code in codes.items()))
    desk.say(tr("Copied the names and codes; they leave the clipboard in a minute"))


async def remove(desk: Desk) -> None:
    account, job = desk.account, selected(desk)
    title = tr_count(
        "Remove job {id} ({what}, {n} domain)?",
        "Remove job {id} ({what}, {n} domains)?",
        job.total,
        id=job.id,
        what=KINDS[job.kind].title,
    )
    if job.state is JobState.PLANNED:
        text = tr("The whole plan is thrown away. To drop only some rows, use “Leave out”.")
    else:
        text = tr(
            "All its rows and any codes that it kept are deleted. No domain is changed, and the "
            "journal keeps its commands."
        )
    if await confirm(desk, title, text, tr("Remove job"), danger=True):
        await desk.work(revising.remove_if_idle(account, job.id))
