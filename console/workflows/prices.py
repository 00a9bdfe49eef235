"""Asking what a command will cost, and agreeing to exactly that."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from console.epp.command import Action
from console.epp.domain import DomainCreate, DomainRenew
from console.epp.extensions.fee import VERSIONS, AgreePrice, AskPrices, Fee, Quote, Quotes
from console.epp.extensions.rgp import Restore
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.response import Response
from console.epp.transfer import Transfer
from console.epp.values import Period, money
from console.errors import InputError
from console.i18n import tr
from console.workflows.plans import Plan
from console.workflows.registry import Registry


@dataclass(frozen=True)
class Purchase:
    command: str  # as the fee extension names it
    period: Period | None


def fee_uri(registry: Registry) -> str | None:
    return next((uri for uri in VERSIONS.values() if uri in registry.features.services), None)


def purchase_in(command: Action) -> tuple[str, Purchase] | None:
    """The domain, and what is bought for it."""
    if isinstance(command, DomainCreate | DomainRenew):
        return command.name, Purchase(
            "create" if isinstance(command, DomainCreate) else "renew", command.period
        )
    if isinstance(command, Transfer) and (command.kind, command.operation) == (
        Kind.DOMAIN,
        "request",
    ):
        return command.name, Purchase("transfer", command.period)
    return (command.name, Purchase("restore", None)) if isinstance(command, Restore) else None


def price_question(
    registry: Registry, names: Sequence[str], purchase: Purchase
) -> tuple[AskPrices, ...]:
    """Empty where the registry tells no prices."""
    if (uri := fee_uri(registry)) is None:
        return ()
    currency = registry.profile.fee_currency.upper() or None
    return (AskPrices(uri, tuple(names), ((purchase.command, purchase.period),), currency),)


def quotes_in(response: Response, purchase: Purchase) -> dict[str, Quote]:
    found = response.find(Quotes)
    # A price for another period is no price for this one. Of several phases, the first priced wins.
    fitting = [
        quote
        for quote in (found.quotes if found else ())
        if quote.command in (purchase.command, None) and _same_length(quote.period, purchase.period)
    ]
    fitting.sort(key=lambda quote: quote.amount is None)
    return {canonical(Kind.DOMAIN, quote.name or ""): quote for quote in reversed(fitting)}


def _same_length(quoted: Period | None, asked: Period | None) -> bool:
    return quoted is None or asked is None or quoted.months == asked.months


def note_priced(registry: Registry, command: str, names: Iterable[str]) -> None:
    for key in {_priced_key(registry, command, name) for name in names}:
        if not registry.preferences.get(key, False):
            registry.preferences.set(key, True)


def has_priced_its_like(registry: Registry, command: str, name: str) -> bool:
    return registry.preferences.get(_priced_key(registry, command, name), False)


def _priced_key(registry: Registry, command: str, name: str) -> str:
    return f"priced/{registry.profile.id}/{command}/{name.rpartition('.')[2]}"


def at_price(registry: Registry, plan: Plan, currency: str | None, fees: tuple[Fee, ...]) -> Plan:
    uri, bought = fee_uri(registry), purchase_in(plan.command)
    if bought is None or not fees:
        return plan
    if uri is None:
        raise InputError(
            tr(
                "The registry no longer takes a price with a command, so the one shown cannot hold."
            ),
            tr("Nothing was sent. Order it again."),
        )
    tag = "update" if bought[1].command == "restore" else bought[1].command
    agreed = plan.extended(AgreePrice(uri, tag, currency, fees))
    return replace(agreed, price=money(sum((fee.amount for fee in fees), Decimal()), currency))


def describe_quote(quote: Quote | None, refusal: str | None = None) -> str:
    if quote is None or quote.amount is None:
        why = refusal or (quote and (quote.reason or quote.fee_class))
        return (
            tr("The registry names none: {why}", why=why) if why else tr("The registry names none")
        )
    return money(quote.amount, quote.currency)
