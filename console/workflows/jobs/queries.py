"""Jobs that only ask: check and refresh."""

import contextlib
from collections.abc import Sequence
from functools import partial

from console.epp.domain import Domain, DomainInfo
from console.epp.namespaces import Kind
from console.epp.reply import read_stored_response
from console.epp.results import Code, Refused
from console.i18n import tr
from console.store.jobs import JobRow, RowState
from console.store.objects import Holding
from console.workflows.checking import check_fully
from console.workflows.comparing import differences
from console.workflows.jobs.base import JobKind, Work, done
from console.workflows.prices import describe_quote
from console.workflows.reading import holding_of, query_transfer

_LEFT_US: dict[int, tuple[Holding, str]] = {
    Code.NOT_FOUND: (Holding.GONE, tr("It does not exist at the registry")),
    Code.NOT_AUTHORISED: (Holding.FOREIGN, tr("Another registrar holds it")),
}


async def _check(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    answers = await check_fully(work.registry, Kind.DOMAIN, [row.name for row in rows])
    results = []
    for row, answer in zip(rows, answers, strict=True):
        price = describe_quote(answer.quote) if answer.quote else None
        parts = (tr("Available") if answer.available else tr("Not available"), price, answer.reason)
        results.append(done(row, ", ".join(filter(None, parts))))
    return results


async def _refresh(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    (row,), registry, objects = rows, work.registry, work.registry.objects
    try:
        answer = await registry.query(DomainInfo(row.name))
    except Refused as refusal:
        if refusal.code not in _LEFT_US:
            raise
        holding, why = _LEFT_US[refusal.code]
        known = objects.row(Kind.DOMAIN, row.name)
        work.deferred.append(partial(objects.set_holding, Kind.DOMAIN, row.name, holding))
        return [
            done(
                row, why, RowState.DONE if known and known.holding is holding else RowState.CHANGED
            )
        ]
    domain, frame = answer.response.require(Domain), answer.frame.text
    holding = holding_of(registry, Kind.DOMAIN, row.name, answer)
    before = objects.last_frame(Kind.DOMAIN, row.name)
    work.deferred.append(partial(objects.save, domain, row.name, frame, holding))
    if "pendingTransfer" in domain.status_codes and holding is Holding.OURS:
        with contextlib.suppress(Refused):
            await query_transfer(registry, Kind.DOMAIN, row.name)
    changes = [] if before or holding is Holding.OURS else [_LEFT_US[Code.NOT_AUTHORISED][1]]
    # Most replies differ from the last in their transaction ids alone, and need no comparing.
    if before and _without_ids(before) != _without_ids(frame):
        changes = differences(read_stored_response(before).require(Domain), domain)
    if changes:
        return [done(row, "; ".join(changes), RowState.CHANGED)]
    return [done(row, tr("No change") if before else tr("Read for the first time"))]


def _without_ids(frame: str) -> str:
    start, end = frame.find("trID>"), frame.rfind("trID>")
    return frame[:start] + frame[end:]


CHECK = JobKind(tr("Check"), _check, changes=False, in_batches=True)
REFRESH = JobKind(tr("Refresh"), _refresh, changes=False)
