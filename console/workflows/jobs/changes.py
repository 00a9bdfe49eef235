"""Jobs that change domains. The plan goes by what is stored; each row starts from a fresh info."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from console.epp.domain import Domain
from console.epp.namespaces import Kind
from console.epp.statuses import forbidding_status, status_name
from console.errors import InputError
from console.i18n import tr
from console.safety.fetching import fetch, others_claim
from console.store.jobs import JobRow
from console.store.objects import Holding
from console.workflows import transfers
from console.workflows.jobs.base import JobKind, Unsuited, Work, performed, skipped
from console.workflows.jobs.dns_checks import perform_unless_it_breaks, with_dns_verdict
from console.workflows.objects import codes
from console.workflows.objects.statuses import (
    plan_delete,
    plan_hold,
    plan_lock,
    plan_release,
    plan_unlock,
)
from console.workflows.plans.performing import perform
from console.workflows.plans.plan import NothingToChange, Plan

_Draft = Callable[[Work, Domain], Plan]
_Planner = Callable[[Work, Domain, JobRow], Awaitable[Plan]]
_ALREADY = tr("It is as wanted already")


def obstacle(work: Work, domain: Domain, verb: str) -> str | None:
    if claim := others_claim(work.account, domain):
        return claim
    status = forbidding_status(verb, domain.status_codes)
    return f"{status_name(status)} ({status})" if status else None


async def _prepare(verb: str, draft: _Draft, work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    return await asyncio.gather(*(_prepare_one(verb, draft, work, row) for row in rows))


async def _prepare_one(verb: str, draft: _Draft, work: Work, row: JobRow) -> JobRow:
    stored = work.account.store.objects.get(Kind.DOMAIN, row.name)
    if stored is None or stored.read_at is None:
        return replace(row, detail=tr("Not read yet; it is read first"))
    domain = stored.response.require(Domain)
    if stored.holding is not Holding.OURS and not stored.statuses:
        return replace(row, detail=tr("Not shown to us when last asked; it is read first"))
    if why := obstacle(work, domain, verb):
        return skipped(row, why)
    try:
        plan = draft(work, domain)
    except NothingToChange:
        return replace(row, detail=tr("Nothing, unless it has changed since it was read"))
    except InputError as error:
        return skipped(row, error.message)
    row = replace(row, detail="; ".join(plan.differences) or plan.summary)
    return await with_dns_verdict(work, row, plan)


async def _act(
    verb: str, draft: _Draft, planner: _Planner | None, work: Work, rows: Sequence[JobRow]
) -> list[JobRow]:
    (row,) = rows
    domain = (await fetch(work.account, Kind.DOMAIN, row.name)).response.require(Domain)
    if why := obstacle(work, domain, verb):
        return [skipped(row, why)]
    try:
        plan = await planner(work, domain, row) if planner else draft(work, domain)
    except NothingToChange:
        return [skipped(row, _ALREADY)]
    except Unsuited as error:
        return [skipped(row, error.message)]
    return [await perform_unless_it_breaks(work, row, plan)]


def changing(title: str, draft: _Draft, planner: _Planner | None = None, **more: Any) -> JobKind:
    verb = more.get("verb", "update")
    return JobKind(
        title, partial(_act, verb, draft, planner), partial(_prepare, verb, draft), **more
    )


async def _plan_new_code(work: Work, domain: Domain, row: JobRow) -> Plan:
    code = codes.new_code(work.account.features.habits)
    await work.account.secrets.keep(work.code_key(row), code)  # the registry may never tell it
    return codes.plan_new_code(work.account, domain, code)


async def _prepare_answers(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    known = (work.account.store.transfers.get(Kind.DOMAIN, row.name) for row in rows)
    return [
        replace(row, detail=tr("Answer {other}", other=transfer.other_registrar))
        if transfer and transfer.awaits_us and not transfer.incoming
        else skipped(row, tr("No request for it is known"))
        for row, transfer in zip(rows, known, strict=True)
    ]


async def _answer(answer: transfers.Answer, work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    plan = transfers.plan_answer(Kind.DOMAIN, rows[0].name, answer)
    return [performed(rows[0], await perform(work.account, plan))]


LOCK = changing(tr("Lock"), lambda work, domain: plan_lock(domain), operation="statuses")
UNLOCK = changing(tr("Unlock"), lambda work, domain: plan_unlock(domain))
HOLD = changing(
    tr("Put on hold"),
    lambda work, domain: plan_hold(domain, work.settings["reason"]),
    asks_for=("reason",),
    operation="statuses",
)
RELEASE = changing(tr("Release from hold"), lambda work, domain: plan_release(domain))
CODES = changing(
    tr("New transfer codes"),
    lambda work, domain: codes.plan_new_code(work.account, domain, ""),
    _plan_new_code,
    verb="update",
    operation="new-code",
    request_holds="authInfo",
    keeps_codes=True,
)
DELETE = changing(
    tr("Delete"),
    lambda work, domain: work.with_fields(plan_delete(domain)),
    asks_for=("fields",),
    verb="delete",
)
APPROVE = JobKind(
    tr("Approve transfers"), partial(_answer, "approve"), _prepare_answers, verb="transfer-approve"
)
REJECT = JobKind(
    tr("Reject transfers"), partial(_answer, "reject"), _prepare_answers, verb="transfer-reject"
)
