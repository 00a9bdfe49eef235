"""Jobs that only ask: check and refresh."""

import contextlib
from collections.abc import Sequence
from datetime import UTC, datetime

from console.epp.domain import Domain, sets_of
from console.epp.namespaces import Kind
from console.epp.national.adapting import NotOffered
from console.epp.reply import read_stored_response
from console.epp.results import Refused
from console.epp.sameness import Unchanged, is_same_reading
from console.i18n import tr
from console.safety.fetching import (
    HOLDING_AFTER_REFUSAL,
    fetch,
    follow_departure,
    holding_of,
    others_claim,
)
from console.safety.transfer_states import query_transfer
from console.store.jobs import JobRow, RowState
from console.store.objects import Holding
from console.wording.differences import differences
from console.workflows.jobs.base import JobKind, Work, done
from console.workflows.queries.availability import CheckedName, check
from console.workflows.queries.prices import describe_quote

_NO_CHANGE = tr("No change")
_NOT_SHOWN = {
    Holding.GONE: tr("It does not exist at the registry"),
    Holding.FOREIGN: tr("The registry does not show it to us; another registrar may hold it"),
}


async def _check(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    checked = await check(work.account, Kind.DOMAIN, [row.name for row in rows])
    return [_with_answer(row, checked[row.name]) for row in rows]


def _with_answer(row: JobRow, answer: CheckedName) -> JobRow:
    if answer.failure:
        return done(row, answer.failure.message, RowState.FAILED)
    price = describe_quote(answer.quote) if answer.quote and answer.available else None
    premium = tr("premium") if price and answer.quote and answer.quote.is_premium else None
    verdict = tr("Available") if answer.available else tr("Not available")
    return done(row, ", ".join(filter(None, (verdict, price, premium, answer.reason))))


async def _refresh(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    (row,), account, objects = rows, work.account, work.account.store.objects
    asked = datetime.now(UTC)
    try:
        answer, before = await work.batch.read(row.position, row.name)
    except Refused as refusal:
        if (holding := HOLDING_AFTER_REFUSAL.get(refusal.code)) is None:
            raise
        known = objects.row(Kind.DOMAIN, row.name)
        is_news = known is None or known.holding is not holding
        if is_news:
            await follow_departure(account, row.name)
        work.batch.keep_refusal(row.name, holding, asked)
        return [done(row, _NOT_SHOWN[holding], RowState.CHANGED if is_news else RowState.DONE)]
    if isinstance(answer.reply, Unchanged):
        return [done(row, _NO_CHANGE)]
    domain, frame = answer.response.require(Domain), answer.frame.text
    holding = holding_of(account, Kind.DOMAIN, row.name, answer)
    work.batch.keep(row.name, answer, holding)
    if "pendingTransfer" in domain.status_codes and holding is Holding.OURS:
        with contextlib.suppress(Refused, NotOffered):
            await query_transfer(account, Kind.DOMAIN, row.name)
    for link in sets_of(domain).items() - work.read_sets:  # they hold its name servers and keys
        work.read_sets.add(link)
        with contextlib.suppress(Refused):
            await fetch(account, *link)
    claim = others_claim(account, domain)
    if claim and (known := objects.row(Kind.DOMAIN, row.name)) and known.holding is Holding.OURS:
        await follow_departure(account, row.name)
    changes = [claim] if claim and not before else []
    if before and not is_same_reading(before, frame):
        changes = differences(read_stored_response(before).require(Domain), domain)
    if changes:
        return [done(row, "; ".join(changes), RowState.CHANGED)]
    return [done(row, _NO_CHANGE if before else tr("Read for the first time"))]


CHECK = JobKind(tr("Check"), _check, changes=False, batch=lambda profile: profile.check_batch)
REFRESH = JobKind(tr("Refresh"), _refresh, changes=False)
