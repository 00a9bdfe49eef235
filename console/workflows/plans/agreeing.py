"""Putting the price that was shown into a plan."""

from dataclasses import replace
from decimal import Decimal

from console.epp.command import Action
from console.epp.domain import DomainCreate, DomainRenew
from console.epp.namespaces import Kind
from console.epp.prices import Fee, Purchase
from console.epp.transfer import Transfer
from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.workflows.plans.plan import Plan
from console.workflows.queries.prices import pricing_of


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
    if command.priced_as:
        return str(vars(command)["name"]), Purchase(command.priced_as, None)
    return None


def at_price(account: Account, plan: Plan, currency: str | None, fees: tuple[Fee, ...]) -> Plan:
    found, bought = pricing_of(account), purchase_in(plan.command)
    if bought is None or not fees:
        return plan
    if found is None:
        raise InputError(
            tr(
                "The registry no longer takes a price with a command, so the one shown cannot hold."
            ),
            tr("Nothing was sent. Order it again."),
        )
    pricing, uri = found
    agreed = plan.extended(pricing.agree(uri, bought[1], currency, fees))
    return replace(agreed, amount=sum((fee.amount for fee in fees), Decimal()), currency=currency)
