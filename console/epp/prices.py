"""Prices and charges, in whichever extension a registry tells them. Amounts are decimals."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, Protocol

from console.epp.command import CommandExtension
from console.epp.response import ExtensionData
from console.epp.values import Period, money
from console.records import dataclass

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
class Purchase:
    command: str  # "create", "renew", "transfer" or "restore"
    period: Period | None


class Pricing(Protocol):
    """The wire of prices. `uri` is the version of the extension that the login agreed on."""

    def ask(
        self, uri: str, names: tuple[str, ...], purchase: Purchase, settings: Mapping[str, Any]
    ) -> CommandExtension: ...

    def agree(
        self, uri: str, purchase: Purchase, currency: str | None, fees: tuple[Fee, ...]
    ) -> CommandExtension: ...
