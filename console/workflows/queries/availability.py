"""Checks: whether names are free, and what they cost."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from console.epp.command import CommandExtension
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.national.replies import described_parts
from console.epp.objects import Check, Checked
from console.epp.prices import Purchase, Quote
from console.epp.response import Response
from console.epp.results import Code, Refused
from console.epp.values import Period
from console.errors import ConsoleError, InputError
from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.workflows.queries.prices import note_priced, price_question, pricing_of, quotes_in

FIRST_YEAR = Purchase("create", Period(1))
_NOT_OFFERED = (2000, 2101, 2103, 2307)  # these are no name's fault


@dataclass(frozen=True)
class CheckedName:
    name: str
    available: bool = False
    reason: str | None = None
    quote: Quote | None = None
    cautions: tuple[str, ...] = ()  # that extensions add
    failure: ConsoleError | None = None  # why there is no answer
    price_refusal: str | None = None  # why there is no price, where the registry says

    def require_available(self) -> None:
        if self.failure:
            raise self.failure
        if not self.available:
            name, why = to_unicode(self.name), self.reason or tr("taken")
            raise InputError(tr("{name} is not available: {why}.", name=name, why=why))


async def check(
    account: Account,
    kind: Kind,
    names: Sequence[str],
    extra: tuple[CommandExtension, ...] = (),
    purchase: Purchase = FIRST_YEAR,
) -> dict[str, CheckedName]:
    """An entry for every name. Only a refusal about the account or the moment is raised."""
    checked: dict[str, CheckedName] = {}
    for batch in check_batches(account, kind, names):
        priced: dict[str, Response | Refused] = {}
        # Always with the price: without it, a name that needs one is "unavailable" (RFC 8748 §4).
        if kind is Kind.DOMAIN and pricing_of(account):
            priced = await _ask(account, kind, batch, extra, purchase)
        rest = tuple(name for name in batch if not isinstance(priced.get(name), Response))
        replies = priced | (await _ask(account, kind, rest, extra, None) if rest else {})
        for name in batch:
            checked[name] = _read(kind, name, replies[name], purchase)
            if isinstance(refusal := priced.get(name), Refused):
                checked[name] = replace(checked[name], price_refusal=refusal.response.explanation())
    note_priced(
        account,
        purchase.command,
        (item.name for item in checked.values() if item.quote and item.quote.amount),
    )
    return {name: checked[name] for name in names}


def check_batches(account: Account, kind: Kind, names: Sequence[str]) -> Iterator[tuple[str, ...]]:
    size = account.profile.check_batch
    by_ending = kind is not Kind.CONTACT and any(
        extension.checks_one_ending for extension in account.features.extensions
    )
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault(name.rpartition(".")[2] if by_ending else "", []).append(name)
    for group in groups.values():
        yield from (tuple(group[start : start + size]) for start in range(0, len(group), size))


async def _ask(
    account: Account,
    kind: Kind,
    names: tuple[str, ...],
    extra: tuple[CommandExtension, ...],
    purchase: Purchase | None,
    may_repeat: bool = True,
) -> dict[str, Response | Refused]:
    """One name can get a whole check refused, so a refused one is halved until that shows."""
    prices = price_question(account, names, purchase) if purchase else ()
    try:
        answer = await account.query(Check(kind, names, extensions=(*extra, *prices)))
    except Refused as refusal:
        if not refusal.is_about_object:
            raise
        if refusal.code == Code.FAILED and len(names) == 1 and may_repeat:
            return await _ask(account, kind, names, extra, purchase, may_repeat=False)
        if len(names) == 1 or refusal.code in _NOT_OFFERED:
            return dict.fromkeys(names, refusal)
    else:
        return dict.fromkeys(names, answer.response)
    middle = len(names) // 2
    first = await _ask(account, kind, names[:middle], extra, purchase)
    return first | await _ask(account, kind, names[middle:], extra, purchase)


def _read(kind: Kind, name: str, reply: Response | Refused, purchase: Purchase) -> CheckedName:
    if isinstance(reply, Refused):
        return CheckedName(name, failure=reply)
    quote = quotes_in(reply, purchase).get(name)
    is_withheld = quote and quote.amount is None and (quote.reason or quote.is_premium)
    refusal = (quote.reason or quote.fee_class) if quote and is_withheld else None
    # A registry may reorder its answers, respell the names or leave some out.
    found = reply.find(Checked)
    for told in found.results if found else ():
        if canonical(kind, told.name).casefold() == name.casefold():
            more = (line for part in described_parts(reply) for line in part.remarks_on(name))
            reason = "; ".join(filter(None, (told.reason, *more))) or None
            return CheckedName(name, told.available, reason, quote, price_refusal=refusal)
    silence = InputError(tr("{name}: the registry gave no answer for it.", name=name))
    return CheckedName(name, quote=quote, failure=silence, price_refusal=refusal)
