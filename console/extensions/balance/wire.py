"""Verisign's account balance, and its notice that credit is low."""

from decimal import Decimal

from console.epp.builder import Builder, epp
from console.epp.command import Command
from console.epp.document import Element
from console.epp.extending import Extension
from console.epp.reader import Reader, read_amount
from console.epp.response import ExtensionData, Response
from console.epp.values import money
from console.i18n import tr
from console.records import dataclass

URI = "http://www.verisign.com/epp/balance-1.0"


@dataclass(frozen=True, kw_only=True)
class Balance(ExtensionData):
    type = "balance.info"
    credit_limit: Decimal | None
    used: Decimal | None
    available: Decimal | None
    threshold: Decimal | None
    threshold_is_percent: bool

    def credit(self) -> Decimal | None:
        return self.available


@dataclass(frozen=True, kw_only=True)
class LowBalance(Balance):
    type = "balance.low"
    registrar: str | None

    def sentence(self, name: str) -> str:
        left = tr("little") if self.available is None else money(self.available, None)
        return tr("The account's credit is low: {left} is left.", left=left)


class BalanceInfo(Command[Balance]):
    def verb(self) -> Element:
        return epp("info", Builder(URI, "balance")("info"))

    def read(self, response: Response) -> Balance:
        return response.require(Balance)


def _read(data: Reader) -> Balance:
    limit = data.child("creditThreshold")
    figure = limit.child("fixed") or limit.child("percent") or limit
    return Balance(
        credit_limit=data.child("creditLimit").value(read_amount),
        used=data.child("balance").value(read_amount),
        available=data.child("availableCredit").value(read_amount),
        threshold=figure.value(read_amount),
        threshold_is_percent=figure.name == "percent" or limit.attribute("type") == "PERCENT",
    )


EXTENSION = Extension(
    (URI, "http://www.verisign.com/epp/lowbalance-poll-1.0"),
    {
        "infData": _read,
        "pollData": lambda data: LowBalance(
            **vars(_read(data)), registrar=data.text("registrarName")
        ),
    },
    templates=(BalanceInfo(),),
)
