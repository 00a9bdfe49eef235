"""Small values that the object mappings share."""

import calendar
from dataclasses import field
from datetime import date
from decimal import Decimal
from typing import Literal, TypeVar

from console.epp.builder import Builder
from console.epp.document import Element, parse
from console.epp.reader import Reader
from console.i18n import tr_count
from console.records import dataclass

Day = TypeVar("Day", bound=date)


@dataclass(frozen=True)
class Status:
    code: str
    reason: str | None = None
    language: str | None = None

    def element(self, xml: Builder) -> Element:
        return xml("status", self.reason, s=self.code, lang=self.language)


def read_statuses(parent: Reader) -> tuple[Status, ...]:
    return tuple(
        Status(code, status.text(), status.attribute("lang"))
        for status in parent.children("status")
        if (code := status.attribute("s"))
    )


@dataclass(frozen=True)
class Period:
    count: int
    unit: Literal["y", "m"] = "y"

    @property
    def months(self) -> int:
        return self.count * (12 if self.unit == "y" else 1)

    @property
    def words(self) -> str:
        if self.unit == "y":
            return tr_count("{n} year", "{n} years", self.count)
        return tr_count("{n} month", "{n} months", self.count)

    def element(self, xml: Builder) -> Element:
        return xml("period", str(self.count), unit=self.unit)

    def after(self, start: Day) -> Day:
        """`start` plus this period; the 29th of February falls back to the 28th."""
        year, month = divmod(start.year * 12 + start.month - 1 + self.months, 12)
        day = min(start.day, calendar.monthrange(year, month + 1)[1])
        return start.replace(year=year, month=month + 1, day=day)


@dataclass(frozen=True)
class AuthInfo:
    """A transfer code. With neither `password` nor `extension_xml`, it removes a domain's code."""

    password: str | None = field(default=None, repr=False)
    roid: str | None = None  # of the contact whose code this is, if it is not the object's own
    extension_xml: str | None = field(default=None, repr=False)

    def element(self, xml: Builder) -> Element:
        if self.password is not None:
            return xml("authInfo", xml("pw", self.password, roid=self.roid))
        if self.extension_xml is not None:
            return xml("authInfo", xml("ext", parse(self.extension_xml)))
        return xml("authInfo", xml("null"))


def money(amount: Decimal, currency: str | None) -> str:
    """With at least two decimals, and never rounded."""
    text = f"{amount:,.2f}" if amount == round(amount, 2) else f"{amount:,f}"
    return f"{text} {currency or ''}".strip()
