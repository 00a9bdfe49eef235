"""Jobs that cost money. The plan fixes each row's price, and exactly that is sent."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from console.epp.domain import Domain
from console.epp.extensions.fee import Fee, Quote
from console.epp.namespaces import Kind
from console.epp.results import Refused
from console.epp.values import Period
from console.errors import InputError
from console.i18n import day_text, tr
from console.store.jobs import JobRow, RowState
from console.workflows import domains, prices, transfers
from console.workflows.codes import first_code
from console.workflows.jobs.base import JobKind, Work, done, skipped
from console.workflows.jobs.changes import obstacle, wanted_state
from console.workflows.plans import Plan, perform
from console.workflows.reading import check, fetch


def _period(work: Work) -> Period:
    return Period(*work.settings["period"])


async def _priced(work: Work, rows: list[JobRow], command: str) -> list[JobRow]:
    names = [row.name for row in rows if row.state is RowState.WAITING]
    try:
        quotes = await prices.ask_prices(
            work.registry, names, prices.Purchase(command, _period(work))
        )
    except Refused:
        quotes = {}
    return [_with_quote(row, quotes.get(row.name)) for row in rows]


def _with_quote(row: JobRow, quote: Quote | None) -> JobRow:
    if quote is None or quote.amount is None:
        return row
    fees = [(str(fee.amount), fee.description) for fee in quote.fees]
    detail = ", ".join(
        (row.detail, prices.describe_quote(quote), *[tr("premium")] * quote.is_premium)
    )
    return replace(
        row, detail=detail, terms={**row.terms, "currency": quote.currency, "fees": fees}
    )


def agreed_fees(terms: Mapping[str, Any]) -> tuple[Fee, ...]:
    return tuple(Fee(Decimal(amount), description) for amount, description in terms.get("fees", ()))


async def _buy(work: Work, row: JobRow, plan: Plan) -> list[JobRow]:
    plan = prices.at_price(work.registry, plan, row.terms.get("currency"), agreed_fees(row.terms))
    message = (await perform(work.registry, plan)).message
    return [done(row, ", ".join(filter(None, (message, plan.price))))]


async def _prepare_renewals(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    return await _priced(work, [await _prepare_renewal(work, row) for row in rows], "renew")


async def _prepare_renewal(work: Work, row: JobRow) -> JobRow:
    try:
        domain = (await fetch(work.registry, Kind.DOMAIN, row.name)).response.require(Domain)
    except Refused as refusal:
        return skipped(row, refusal.message)
    if why := obstacle(work, domain, "renew"):
        return skipped(row, why)
    if domain.expires is None or domain.expires.year > 9000:
        return skipped(row, tr("The registry gives no expiry date"))
    detail = tr(
        "Renew from {old} to {new}",
        old=day_text(domain.expires),
        new=day_text(_period(work).after(domain.expires)),
    )
    # Quoting this date, however often the row is tried, is what makes a second renewal impossible.
    return replace(row, detail=detail, terms={"expiry": domain.expires.date().isoformat()})


async def _renew(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    (row,) = rows
    expiry = date.fromisoformat(row.terms["expiry"])
    return await _buy(
        work,
        row,
        domains.plan_renewal(Domain(kind=Kind.DOMAIN, name=row.name), _period(work), expiry),
    )


async def _prepare_registrations(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    answers = await check(work.registry, Kind.DOMAIN, [row.name for row in rows])
    prepared = [
        skipped(row, domains.not_available(answer).message)
        if (answer := answers.get(row.name)) and not answer.available
        else replace(row, detail=tr("Register"))
        for row in rows
    ]
    return await _priced(work, prepared, "create")


async def _register(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    (row,), registry = rows, work.registry
    wanted = wanted_state(work, domains.DomainState())
    order = domains.Registration(row.name, _period(work), wanted, first_code(registry.profile))
    return await _buy(work, row, await domains.plan_registration(registry, order))


async def _prepare_requests(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    return await _priced(
        work, [replace(row, detail=tr("Request the transfer")) for row in rows], "transfer"
    )


async def _request(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    (row,) = rows
    if not (code := await work.registry.secrets.get(work.code_key(row))):
        raise InputError(tr("Its transfer code is gone: no keyring kept it."))
    results = await _buy(
        work, row, transfers.plan_request(Kind.DOMAIN, row.name, code, _period(work))
    )
    await work.registry.secrets.forget(work.code_key(row))
    return results


REGISTER = JobKind(
    tr("Register"),
    _register,
    _prepare_registrations,
    ("period", "nameservers", "contacts"),
    verb="create",
)
RENEW = JobKind(tr("Renew"), _renew, _prepare_renewals, ("period",), verb="renew")
REQUEST = JobKind(
    tr("Request transfers"),
    _request,
    _prepare_requests,
    ("period", "codes"),
    verb="transfer-request",
    keeps_codes=True,
)
