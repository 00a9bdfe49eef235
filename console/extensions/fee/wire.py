"""Prices (RFC 8748, and the drafts that registries still use). Amounts are decimals throughout."""

import re
from collections.abc import Iterator
from decimal import Decimal

from console.epp.builder import Builder
from console.epp.document import Element
from console.epp.extending import Extension, Setting, Settings
from console.epp.prices import Charge, Fee, Purchase, Quote, Quotes
from console.epp.reader import Reader, read_amount, read_count
from console.epp.values import Period
from console.errors import InputError
from console.i18n import tr
from console.records import dataclass

# Newest first.
VERSIONS = {"1.0": "urn:ietf:params:xml:ns:epp:fee-1.0"} | {
    version: f"urn:ietf:params:xml:ns:fee-{version}"
    for version in ("0.23", "0.21", "0.12", "0.11", "0.9", "0.8", "0.7", "0.6", "0.5")
}
_ONE_ELEMENT_A_NAME = [VERSIONS[version] for version in ("0.9", "0.8", "0.7", "0.6", "0.5")]


@dataclass(frozen=True)
class AskPrices:
    uri: str
    names: tuple[str, ...]
    commands: tuple[tuple[str, Period | None], ...]
    currency: str | None = None

    def element(self) -> Element:
        xml = Builder(self.uri, "fee")
        if self.uri in _ONE_ELEMENT_A_NAME:
            return xml("check", self._for_each_name(xml))
        currency = xml.optional("currency", self.currency)
        if self.uri == VERSIONS["0.11"]:
            ((command, period),) = self.commands  # it asks about one command at a time
            return xml("check", xml("command", command), currency, _period(xml, period))
        commands = (
            xml("command", _period(xml, period), name=name) for name, period in self.commands
        )
        return xml("check", currency, commands)

    def _for_each_name(self, xml: Builder) -> Iterator[Element]:
        holder, key = ("object", "objID") if self.uri == VERSIONS["0.9"] else ("domain", "name")
        for name in self.names:
            for command, period in self.commands:
                currency = xml.optional("currency", self.currency)
                yield xml(
                    holder, xml(key, name), currency, xml("command", command), _period(xml, period)
                )


@dataclass(frozen=True)
class AgreePrice:
    uri: str
    tag: str  # "create", "renew", "transfer", or "update" for a restore
    currency: str | None
    fees: tuple[Fee, ...]

    def element(self) -> Element:
        xml = Builder(self.uri, "fee")
        # With several fees, a registry tells them apart by their descriptions.
        is_itemised = len(self.fees) > 1
        fees = (
            xml("fee", f"{fee.amount:f}", description=fee.description if is_itemised else None)
            for fee in self.fees
        )
        return xml(self.tag, xml.optional("currency", self.currency), fees)


def _period(xml: Builder, period: Period | None) -> Element | None:
    return period.element(xml) if period else None


def _read_period(parent: Reader) -> Period | None:
    period = parent.child("period")
    count = period.value(read_count)
    return Period(count, "m" if period.attribute("unit") == "m" else "y") if count else None


def _read_fees(parent: Reader, tag: str) -> tuple[Fee, ...]:
    return tuple(
        Fee(amount, *map(fee.attribute, ("description", "refundable", "grace-period")))
        for fee in parent.children(tag)
        if (amount := fee.value(read_amount)) is not None
    )


def _total(fees: tuple[Fee, ...]) -> Decimal | None:
    return sum((fee.amount for fee in fees), Decimal()) if fees else None


def _read_quotes(data: Reader) -> Quotes:
    items = data.children("cd") or [data]
    return Quotes(quotes=tuple(quote for item in items for quote in _quotes_of(item, data)))


def _quotes_of(item: Reader, data: Reader) -> Iterator[Quote]:
    nested = next(iter(item.child("object").children()), item.child("objID"))
    name = nested.text() or item.text("name") or item.text("domain")
    for command in item.children("command") or [item.child("action")]:
        # From 0.12 on the price stands inside the command, and before that beside it.
        priced = command if command.attribute("name") else item
        fees = _read_fees(priced, "fee")
        is_whole = len(fees) == len(priced.children("fee"))  # a part of a price is no price
        yield Quote(
            name,
            command.attribute("name") or command.text(),
            _read_period(priced),
            item.text("currency") or data.text("currency"),
            _total(fees) if is_whole else None,
            priced.text("class") or item.text("class"),
            fees,
            _read_fees(priced, "credit"),
            "/".join(filter(None, map(command.attribute, ("phase", "subphase")))) or None,
            priced.text("reason") or item.text("reason"),
        )


def _read_charge(data: Reader) -> Charge:
    fees, credits = _read_fees(data, "fee"), _read_fees(data, "credit")
    is_whole = len(fees + credits) == len(data.children("fee")) + len(data.children("credit"))
    # A credit is money back, also where a registry leaves out its sign.
    refunds = tuple(Fee(-abs(credit.amount)) for credit in credits)
    return Charge(
        currency=data.text("currency"),
        amount=_total(fees + refunds) if is_whole else None,
        fees=fees,
        credits=credits,
        period=_read_period(data),
        balance=data.child("balance").value(read_amount),
        credit_limit=data.child("creditLimit").value(read_amount),
    )


class _Pricing:
    def ask(
        self, uri: str, names: tuple[str, ...], purchase: Purchase, settings: Settings
    ) -> AskPrices:
        currency = _CURRENCY.of(settings).upper() or None
        return AskPrices(uri, names, ((purchase.command, purchase.period),), currency)

    def agree(
        self, uri: str, purchase: Purchase, currency: str | None, fees: tuple[Fee, ...]
    ) -> AgreePrice:
        tag = "update" if purchase.command == "restore" else purchase.command
        return AgreePrice(uri, tag, currency, fees)


def _check_currency(currency: str) -> None:
    if not re.fullmatch("([A-Za-z]{3})?", currency):
        raise InputError(tr("A currency is three letters, such as USD."))


_VERSION = Setting(
    "fee_version",
    "",
    tr("Fee version"),
    {"": tr("The newest that the registry offers"), **{version: version for version in VERSIONS}},
)
_CURRENCY = Setting(
    "fee_currency", "", tr("Currency"), placeholder=tr("The account's own"), check=_check_currency
)

EXTENSION = Extension(
    tuple(VERSIONS.values()),
    {
        **dict.fromkeys(("chkData", "infData"), _read_quotes),
        **dict.fromkeys(("creData", "renData", "trnData", "updData", "delData"), _read_charge),
        # In a command: the price that it agrees to.
        **dict.fromkeys(("create", "renew", "transfer", "update"), _read_charge),
    },
    also_reads=("urn:ietf:params:xml:ns:fee-0.4",),
    are_versions=True,
    settings=(_VERSION, _CURRENCY),
    pinned_version=lambda settings: VERSIONS.get(_VERSION.of(settings)),
    pricing=_Pricing(),
)
