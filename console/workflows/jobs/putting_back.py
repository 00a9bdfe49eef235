"""The job that puts back what another job changed. Its one setting is that job's number."""

from collections.abc import Sequence
from dataclasses import replace

from console.epp.results import Refused
from console.errors import InputError
from console.i18n import tr
from console.store.jobs import JobRow
from console.workflows.activity.put_back import PutBack, plan_put_back
from console.workflows.jobs.base import JobKind, Work, skipped
from console.workflows.jobs.dns_checks import perform_unless_it_breaks, with_dns_verdict


async def _put_back(work: Work, row: JobRow) -> PutBack:
    events = work.account.store.history.in_job(work.settings["job"], [row.name])
    return await plan_put_back(work.account, events)


def _why_not(back: PutBack) -> str | None:
    """No job overwrites a later change: that is for a person to weigh, domain by domain."""
    if back.changed_since:
        return tr(
            "Changed again since ({what}). To put it back anyway, use Activity",
            what="; ".join(back.changed_since),
        )
    return None if back.plan else " ".join(back.final) or tr("It is as it was already")


async def _prepare_one(work: Work, row: JobRow) -> JobRow:
    try:
        back = await _put_back(work, row)
    except (InputError, Refused) as error:
        return skipped(row, error.message)
    if (why := _why_not(back)) or back.plan is None:
        return skipped(row, why or "")
    row = replace(row, detail="; ".join((*back.plan.differences, *back.final)))
    return await with_dns_verdict(work, row, back.plan)


async def _prepare(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    return [await _prepare_one(work, row) for row in rows]


async def _act(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    (row,) = rows
    back = await _put_back(work, row)
    if (why := _why_not(back)) or back.plan is None:
        return [skipped(row, why or "")]
    return [await perform_unless_it_breaks(work, row, back.plan)]


PUT_BACK = JobKind(tr("Put back"), _act, _prepare, offered=False)
