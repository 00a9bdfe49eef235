"""The job that puts back what another job changed. Its one setting is that job's number."""

from collections.abc import Sequence
from dataclasses import replace

from console.epp.results import Refused
from console.errors import InputError
from console.i18n import tr
from console.store.jobs import JobRow
from console.workflows.activity.put_back import PutBack, plan_put_back
from console.workflows.jobs.base import JobKind, Work, performed, skipped
from console.workflows.plans.performing import perform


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
    return replace(row, detail="; ".join((*back.plan.differences, *back.final)))


async def _prepare(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    return [await _prepare_one(work, row) for row in rows]


async def _act(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    (row,) = rows
    back = await _put_back(work, row)
    if (why := _why_not(back)) or back.plan is None:
        return [skipped(row, why or "")]
    return [performed(row, await perform(work.account, back.plan))]


PUT_BACK = JobKind(tr("Put back"), _act, _prepare, offered=False)
