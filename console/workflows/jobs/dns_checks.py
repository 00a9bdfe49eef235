"""DNS checks in jobs: as a job of their own, and before a row changes a delegation."""

from collections.abc import Sequence
from dataclasses import replace

from console.i18n import tr
from console.safety.account import Account
from console.store.dns_checks import Health, Report
from console.store.jobs import JobRow, RowState
from console.wording.dns import describe_report
from console.workflows.dns.delegation import Delegations
from console.workflows.jobs.base import JobKind, Work, done, performed, skipped
from console.workflows.plans.performing import perform
from console.workflows.plans.plan import Plan

AT_ONCE = 50
_BREAKS = "breaks_dns"  # among a row's terms


async def _check(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    reports = await work.dns.check_stored(row.name for row in rows)
    states = {Health.BROKEN: RowState.FAILED}
    return [
        done(row, describe_report(report), states.get(report.result, RowState.DONE))
        for row, report in zip(rows, reports, strict=True)
    ]


async def _report_on(work: Work, plan: Plan) -> Report | None:
    account = work.account
    intended = Delegations(account).intended(plan) if account.profile.dns_checks else ()
    return await work.dns.check(intended[0]) if intended else None


async def with_dns_verdict(work: Work, row: JobRow, plan: Plan) -> JobRow:
    """A row that would break its domain is left out, until the user puts it in."""
    report = await _report_on(work, plan)
    if report is None or report.result is Health.OK:
        return row
    if report.result is not Health.BROKEN:
        return replace(row, detail=f"{row.detail}. {describe_report(report)}")
    detail = f"{describe_report(report)} ({row.detail})"
    return replace(row, state=RowState.LEFT_OUT, detail=detail, terms={**row.terms, _BREAKS: True})


async def perform_unless_it_breaks(work: Work, row: JobRow, plan: Plan) -> JobRow:
    """The domain or its zone may have changed since the plan, or never have been read for it."""
    report = await _report_on(work, plan)
    if report and report.result is Health.BROKEN and not breaks_dns(row):
        return skipped(row, tr("Not sent. {why}", why=describe_report(report)))
    result = await perform(work.account, plan)
    if report:
        work.account.store.dns_checks.save([report])
    return performed(row, result)


def breaks_dns(row: JobRow) -> bool:
    return _BREAKS in row.terms


def count_breaking(account: Account, job_id: int, *states: RowState) -> int:
    return sum(map(breaks_dns, account.store.jobs.rows(job_id, *states)))


CHECK_DNS = JobKind(tr("Check DNS"), _check, changes=False, batch=lambda profile: AT_ONCE)
