"""Ordering, running and looking after bulk jobs."""

import asyncio
from collections.abc import Iterable
from itertools import chain

from console.epp.intent import Intent
from console.epp.namespaces import Kind
from console.epp.values import Period
from console.errors import InputError
from console.i18n import tr, tr_count
from console.safety.account import Account
from console.store.jobs import Job, JobState, RowState
from console.store.listing import Listing
from console.store.transfers import TransferRow
from console.ui.desk.desk import Desk
from console.ui.forms.confirm import confirm, confirm_commands
from console.ui.forms.dialog import choose_files
from console.ui.jobs.form import JobForm
from console.ui.portfolio.tasks import TABLE_PATTERNS
from console.ui.widgets.places import Place
from console.ui.widgets.theme import Tone
from console.wording.commands import describe_period
from console.workflows.jobs import planning
from console.workflows.jobs.running import launch, stop
from console.workflows.jobs.table import KINDS
from console.workflows.portfolio.tables import save_table

_OPEN = (RowState.WAITING, RowState.STARTED)


def selected(desk: Desk) -> Job:
    assert isinstance(desk.subject, Job)
    return desk.subject


def _sources(desk: Desk) -> dict[str, Iterable[str]]:
    account, view = desk.account, desk.domain_view
    sources: dict[str, Iterable[str]] = {}
    if isinstance(desk.subject, TransferRow):
        outgoing = [
            row.name
            for row in account.store.transfers.rows(Listing(view="outgoing"))
            if row.kind is Kind.DOMAIN
        ]
        sources[tr("The outgoing transfers ({n:,})", n=len(outgoing))] = outgoing
    elif view.selection:
        count = sum(part.limit for part in view.selection)
        names = chain.from_iterable(planning.names_in(account, part) for part in view.selection)
        sources[tr("The selection ({n:,})", n=count)] = names
    return sources | {tr("All in the Domains view"): planning.names_in(account, view.whole)}


async def new_job(desk: Desk) -> None:
    account = desk.account
    form = JobForm(desk, account, _sources(desk))
    if await form.fill_in():
        codes = form.codes if form.kind == "transfer" else None
        order = planning.plan_job(account, form.kind, form.settings(), form.names, codes)
        desk.go(Place("jobs", "all"))
        desk.go(Place("jobs", "all", await desk.work(order)), account)


async def refresh_domains(desk: Desk) -> None:
    account = desk.account
    job_id = await desk.work(
        planning.plan_job(account, "refresh", {}, planning.names_in(account, Listing()))
    )
    await desk.work(launch(account, job_id))
    desk.say(tr("Refreshing. Jobs shows the progress, and what has changed."))


async def start(desk: Desk) -> None:
    account, job = desk.account, selected(desk)
    if await _confirmed(desk, account, job, *_OPEN):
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
        summary = tr("{what}, for {period}", what=summary, period=describe_period(Period(*period)))
    # Any change in bulk is serious; for a delete, the number stands in for the name to type.
    intent = Intent(
        kind.verb if kind.verb not in ("", "update", "transfer-reject") else "bulk",
        Kind.DOMAIN,
        f"{count} domains",
    )
    again = await desk.bridge.call(lambda: planning.count_renewed_lately(account, job.id, *states))
    text = tr_count(
        "{n} of these domains was renewed in the last days. The plan says when.",
        "{n} of these domains were renewed in the last days. The plan says when.",
        again,
    )
    if again and not await confirm(desk, tr("Renew again?"), text, tr("Renew again")):
        return False
    price = await desk.bridge.call(lambda: planning.total_price(account, job.id, *states))
    return await confirm_commands(desk, account, summary, [intent], price)


async def pause(desk: Desk) -> None:
    await desk.work(stop(desk.account, selected(desk).id, JobState.PAUSED))


async def cancel(desk: Desk) -> None:
    await desk.work(stop(desk.account, selected(desk).id, JobState.CANCELLED))


async def export(desk: Desk) -> None:
    rows = planning.result_rows(desk.account, selected(desk).id)
    for path in await choose_files(
        desk.front(), tr("Export the results"), TABLE_PATTERNS, saving="results.csv"
    ):
        await desk.work(asyncio.to_thread(save_table, path, planning.RESULT_HEADER, rows))
        desk.say(tr("Exported to {file}", file=path.name), Tone.GOOD)


async def copy_codes(desk: Desk) -> None:
    if not (codes := await desk.work(planning.kept_codes(desk.account, selected(desk)))):
        raise InputError(tr("No keyring kept this job's codes."))
    desk.clipboard.copy_secret("\n".join(f"{name}\t{code}" for name, code in codes.items()))
    desk.say(tr("Copied the names and codes; they leave the clipboard in a minute"))


async def remove(desk: Desk) -> None:
    account, job = desk.account, selected(desk)
    text = tr("Its results and any codes that it kept are deleted. The journal keeps its commands.")
    if job.state is JobState.PLANNED or await confirm(
        desk, tr("Remove job {n}?", n=job.id), text, tr("Remove")
    ):
        await desk.work(planning.remove_job(account, job.id))
