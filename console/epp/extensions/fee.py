"""Prices (RFC 8748, and the drafts that registries still use). Amounts are decimals throughout."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from console.epp.builder import Builder
from console.epp.document import Element
from console.epp.extensions.base import Extension
from console.epp.reader import Reader, read_amount, read_count
from console.epp.response import ExtensionData
from console.epp.values import Period, money

# Newest first.
VERSIONS = {"1.0": "urn:ietf:params:xml:ns:epp:fee-1.0"} | {
    version: f"urn:ietf:params:xml:ns:fee-{version}"
    for version in ("0.23", "0.21", "0.12", "0.11", "0.9", "0.8", "0.7", "0.6", "0.5")
}
_ONE_ELEMENT_A_NAME = [VERSIONS[version] for version in ("0.9", "0.8", "0.7", "0.6", "0.5")]
_ORDINARY = {"standard", "default", "normal", "regular"}
_NEGATIONS = {"non", "not", "no"}


@dataclass(frozen=True)
class Fee:
    amount: Decimal
    description: str | None = None
    refundable: str | None = None
    grace_period: str | None = None


@dataclass(frozen=True)
class Quote:
    name: str | None
    command: str | None
    period: Period | None
    currency: str | None
    amount: Decimal | None  # of all its fees; None where the registry names no price
    fee_class: str | None
    fees: tuple[Fee, ...] = ()
    credits: tuple[Fee, ...] = ()
    phase: str | None = None
    reason: str | None = None

    @property
    def is_premium(self) -> bool:
        """Each registry names its classes itself: "Standard_1", "non-standard", "NonPremium"."""
        words = {
            word.lower()
            for word in re.findall("[A-Z]?[a-z]+|[A-Z]+(?![a-z])", self.fee_class or "")
        }
        is_ordinary = bool(words & _ORDINARY) and "premium" not in words
        is_negated = bool(words & _NEGATIONS and words & {*_ORDINARY, "premium"})
        return bool(self.fee_class) and self.amount != 0 and is_ordinary == is_negated


@dataclass(frozen=True, kw_only=True)
class Quotes(ExtensionData):
    type = "fee.check"
    quotes: tuple[Quote, ...]


@dataclass(frozen=True, kw_only=True)
class Charge(ExtensionData):
    type = "fee.charge"
    currency: str | None
    amount: Decimal | None  # fees less credits
    fees: tuple[Fee, ...]
    credits: tuple[Fee, ...]
    period: Period | None
    balance: Decimal | None
    credit_limit: Decimal | None

    def words(self) -> str:
        return "" if self.amount is None else money(self.amount, self.currency)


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
    return Charge(
        currency=data.text("currency"),
        amount=_total(fees + credits),
        fees=fees,
        credits=credits,
        period=_read_period(data),
        balance=data.child("balance").value(read_amount),
        credit_limit=data.child("creditLimit").value(read_amount),
    )


EXTENSION = Extension(
    tuple(VERSIONS.values()),
    {
        **dict.fromkeys(("chkData", "infData"), _read_quotes),
        **dict.fromkeys(("creData", "renData", "trnData", "updData", "delData"), _read_charge),
    },
    also_reads=("urn:ietf:params:xml:ns:fee-0.4",),
    are_versions=True,
)
