"""A check with all that the registry can add: prices, and trademark claims."""

from collections.abc import Sequence
from dataclasses import dataclass

from console.epp.command import CommandExtension
from console.epp.extensions.claims import AskClaims, Claim, Claims
from console.epp.extensions.fee import Quote
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.objects import Check
from console.epp.results import Refused
from console.epp.values import Period
from console.i18n import tr
from console.workflows.prices import Purchase, price_question, quotes_in
from console.workflows.reading import answers_by_name, check_batches
from console.workflows.registry import Registry

_FIRST_YEAR = Purchase("create", Period(1))


@dataclass(frozen=True)
class CheckedName:
    name: str
    available: bool
    reason: str | None
    quote: Quote | None = None
    claimed: bool = False


async def check_fully(
    registry: Registry,
    kind: Kind,
    names: Sequence[str],
    extra: tuple[CommandExtension, ...] = (),
    *,
    with_claims: bool = False,
) -> list[CheckedName]:
    checked = {name: CheckedName(name, False, tr("The registry gave no answer")) for name in names}
    for batch in check_batches(registry, kind, names):
        prices = price_question(registry, batch, _FIRST_YEAR) if kind is Kind.DOMAIN else ()
        try:
            answer = await registry.query(Check(kind, batch, extensions=(*extra, *prices)))
        except Refused:
            if not prices:
                raise
            # One name that has no price can fail them all.
            answer = await registry.query(Check(kind, batch, extensions=extra))
        quotes = quotes_in(answer.response, _FIRST_YEAR)
        claims = await find_claims(registry, batch) if with_claims else {}
        for name, told in answers_by_name(kind, batch, answer.response).items():
            quote = quotes.get(name) if told.available else None
            checked[name] = CheckedName(name, told.available, told.reason, quote, name in claims)
    return list(checked.values())


async def find_claims(registry: Registry, names: tuple[str, ...]) -> dict[str, Claim]:
    answer = await registry.query(Check(Kind.DOMAIN, names, extensions=(AskClaims(),)))
    found = answer.response.require(Claims).results
    return {canonical(Kind.DOMAIN, claim.name): claim for claim in found if claim.exists}
