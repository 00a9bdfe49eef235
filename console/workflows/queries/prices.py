"""Asking what a command will cost."""

from collections.abc import Iterable, Sequence

from console.epp.command import CommandExtension
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.prices import Pricing, Purchase, Quote, Quotes
from console.epp.response import Response
from console.epp.values import Period, money
from console.i18n import tr
from console.safety.account import Account


def pricing_of(account: Account) -> tuple[Pricing, str] | None:
    """With the URI of its version; None where the registry tells no prices."""
    features = account.features
    for extension in features.extensions:
        if extension.pricing:
            return extension.pricing, next(u for u in extension.uris if u in features.services)
    return None


def price_question(
    account: Account, names: Sequence[str], purchase: Purchase
) -> tuple[CommandExtension, ...]:
    if (found := pricing_of(account)) is None:
        return ()
    pricing, uri = found
    return (pricing.ask(uri, tuple(names), purchase, account.profile.extension_settings),)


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


def note_priced(account: Account, command: str, names: Iterable[str]) -> None:
    for key in {_priced_key(account, command, name) for name in names}:
        if not account.store.preferences.get(key, False):
            account.store.preferences.set(key, True)


def has_priced_its_like(account: Account, command: str, name: str) -> bool:
    return account.store.preferences.get(_priced_key(account, command, name), False)


def _priced_key(account: Account, command: str, name: str) -> str:
    return f"priced/{account.profile.id}/{command}/{name.rpartition('.')[2]}"


def describe_quote(quote: Quote | None, refusal: str | None = None) -> str:
    if quote is None or quote.amount is None:
        why = refusal or (quote and (quote.reason or quote.fee_class))
        return (
            tr("The registry names none: {why}", why=why) if why else tr("The registry names none")
        )
    return money(quote.amount, quote.currency)
