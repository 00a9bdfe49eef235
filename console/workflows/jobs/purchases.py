"""Jobs that cost money. The plan fixes each row's price, and exactly that is sent."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from console.epp.command import CommandExtension
from console.epp.domain import Domain
from console.epp.intent import Intent
from console.epp.namespaces import Kind
from console.epp.prices import Fee, Purchase
from console.epp.results import Refused
from console.epp.values import Period
from console.errors import ConsoleError, InputError
from console.i18n import ago_text, day_text, tr
from console.safety.fetching import fetch
from console.safety.payments import PaymentBarred, renewed_lately
from console.safety.settling import clear_to_pay
from console.store.jobs import JobRow, RowState
from console.workflows import domains, transfers
from console.workflows.jobs.base import JobKind, Work, performed, skipped
from console.workflows.jobs.changes import obstacle
from console.workflows.jobs.edits import as_set
from console.workflows.jobs.new_hosts import as_announced
from console.workflows.jobs.registration_parts import RegistrationPart, live_parts
from console.workflows.objects.codes import first_code
from console.workflows.plans.agreeing import at_price
from console.workflows.plans.performing import perform
from console.workflows.plans.plan import Plan
from console.workflows.queries import prices
from console.workflows.queries.availability import CheckedName, check


def _period(work: Work) -> Period:
    return Period(*work.settings["period"])


async def _checked(
    work: Work, rows: Sequence[JobRow], command: str, extra: tuple[CommandExtension, ...] = ()
) -> dict[str, CheckedName]:
    names = [row.name for row in rows if row.state is RowState.WAITING]
    purchase = Purchase(command, _period(work))
    return await check(work.account, Kind.DOMAIN, names, extra, purchase)


async def _priced(work: Work, rows: list[JobRow], command: str) -> list[JobRow]:
    checked = await _checked(work, rows, command) if prices.pricing_of(work.account) else {}
    return [
        _with_price(row, checked[row.name], command) if row.name in checked else row for row in rows
    ]


def _with_price(row: JobRow, checked: CheckedName, command: str) -> JobRow:
    quote = checked.quote
    if quote and quote.amount is None and quote.is_premium:
        return skipped(row, tr("It is a premium name, and the registry names no price for it"))
    if quote is None or quote.amount is None:
        why = checked.price_refusal
        return replace(row, terms={**row.terms, "price_refusal": (command, why)}) if why else row
    fees = [(str(fee.amount), fee.description) for fee in quote.fees]
    detail = ", ".join(
        (row.detail, prices.describe_quote(quote), *[tr("premium")] * quote.is_premium)
    )
    return replace(
        row, detail=detail, terms={**row.terms, "currency": quote.currency, "fees": fees}
    )


async def _if_payable(work: Work, row: JobRow, verb: str) -> JobRow:
    try:
        await clear_to_pay(work.account, Intent(verb, Kind.DOMAIN, row.name))
    except PaymentBarred as bar:
        return skipped(row, bar.message)
    return row


def agreed_fees(terms: Mapping[str, Any]) -> tuple[Fee, ...]:
    return tuple(Fee(Decimal(amount), description) for amount, description in terms.get("fees", ()))


async def _buy(work: Work, row: JobRow, plan: Plan) -> list[JobRow]:
    plan = at_price(
        work.account, work.with_fields(plan), row.terms.get("currency"), agreed_fees(row.terms)
    )
    return [performed(row, await perform(work.account, plan), plan.price)]


async def _prepare_renewals(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    return await _priced(work, [await _prepare_renewal(work, row) for row in rows], "renew")


async def _prepare_renewal(work: Work, row: JobRow) -> JobRow:
    try:
        domain = (await fetch(work.account, Kind.DOMAIN, row.name)).response.require(Domain)
    except Refused as refusal:
        if not refusal.is_about_object:
            raise
        return skipped(row, refusal.message)
    # After the reading: a payment that lands in between would be planned on top of.
    if (row := await _if_payable(work, row, "renew")).state is RowState.SKIPPED:
        return row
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
    terms: dict[str, Any] = {"expiry": domain.expires.date().isoformat()}
    if lately := renewed_lately(work.account.store.journal.changes_to(row.name)):
        terms["renewed_lately"] = True
        detail = tr("Already renewed {when}. {plan}", plan=detail, when=ago_text(lately))
    return replace(row, detail=detail, terms=terms)


async def _renew(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    (row,) = rows
    expiry = date.fromisoformat(row.terms["expiry"])
    return await _buy(
        work,
        row,
        domains.plan_renewal(Domain(kind=Kind.DOMAIN, name=row.name), _period(work), expiry),
    )


def _parts(work: Work) -> list[RegistrationPart]:
    return live_parts(work.account, work.settings.get("answers", {}))


async def _secret(work: Work, row: JobRow) -> str:
    if "has_secret" not in row.terms:
        return ""
    if not (secret := await work.account.secrets.get(work.code_key(row))):
        raise InputError(tr("The secret that came with its name is gone: no keyring kept it."))
    return secret


def _for_check(work: Work, secret: str) -> tuple[CommandExtension, ...]:
    return tuple(extension for part in _parts(work) for extension in part.for_check(secret))


async def _prepare_registrations(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    rows = [await _if_payable(work, row, "create") for row in rows]
    # What a check carries holds for all its names, so only those with the same secret share one.
    by_secret: dict[str, list[JobRow]] = {}
    for row in rows:
        by_secret.setdefault(await _secret(work, row), []).append(row)
    checked: dict[str, CheckedName] = {}
    for secret, alike in by_secret.items():
        checked |= await _checked(work, alike, "create", _for_check(work, secret))
    rows = [_if_available(row, checked[row.name]) if row.name in checked else row for row in rows]
    for part in _parts(work):
        aside = await part.set_aside([row.name for row in rows if row.state is RowState.WAITING])
        rows = [skipped(row, aside[row.name]) if row.name in aside else row for row in rows]
    return rows


def _if_available(row: JobRow, checked: CheckedName) -> JobRow:
    try:
        checked.require_available()
    except ConsoleError as error:
        return skipped(row, error.message)
    return _with_price(replace(row, detail=tr("Register")), checked, "create")


async def _register(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    (row,), account = rows, work.account
    wanted, secret = as_set(work, row.name, domains.DomainState()), await _secret(work, row)
    order = domains.Registration(
        row.name,
        _period(work),
        wanted,
        first_code(account.features.habits),
        _for_check(work, secret),
    )
    plan = as_announced(work.settings, await domains.plan_registration(account, order))
    for part in _parts(work):
        plan = plan.extended(*part.for_create(row.name, secret))
    results = await _buy(work, row, plan)
    if secret:
        await account.secrets.forget(work.code_key(row))
    return results


async def _prepare_requests(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    asking = (replace(row, detail=tr("Request the transfer")) for row in rows)
    payable = [await _if_payable(work, row, "transfer-request") for row in asking]
    return await _priced(work, payable, "transfer")


async def _request(work: Work, rows: Sequence[JobRow]) -> list[JobRow]:
    (row,) = rows
    if not (code := await work.account.secrets.get(work.code_key(row))):
        raise InputError(tr("Its transfer code is gone: no keyring kept it."))
    results = await _buy(
        work, row, transfers.plan_request(Kind.DOMAIN, row.name, code, _period(work))
    )
    await work.account.secrets.forget(work.code_key(row))
    return results


REGISTER = JobKind(
    tr("Register"),
    _register,
    _prepare_registrations,
    ("period", "nameservers", "sets", "registrant", "contacts", "answers", "fields"),
    verb="create",
    creates_hosts=True,
)
RENEW = JobKind(tr("Renew"), _renew, _prepare_renewals, ("period", "fields"), verb="renew")
REQUEST = JobKind(
    tr("Request transfers"),
    _request,
    _prepare_requests,
    ("period", "codes", "fields"),
    verb="transfer-request",
    keeps_codes=True,
)
