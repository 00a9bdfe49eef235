"""What an exchange says of money: the price that a command agrees to, and what it was charged."""

from decimal import Decimal

from console.epp.document import parse
from console.epp.intent import Intent, find_extensions
from console.epp.namespaces import Kind
from console.epp.prices import Charge
from console.epp.response import Response
from console.records import dataclass

# Their replies may repeat the figures of a request, which is counted, or dropped, by itself.
_ECHOING = ("poll-ack", "transfer-cancel", "transfer-reject")


@dataclass(frozen=True)
class Cost:
    amount: Decimal  # a refund is negative
    currency: str  # empty if the registry names none


def operation_of(intent: Intent) -> str:
    return intent.verb.removesuffix("-request") if intent.kind is Kind.DOMAIN else intent.label


def agreed_cost(frame: str) -> Cost | None:
    for owner, part in find_extensions(parse(frame)):
        if owner.pricing and (read := owner.readers.get(part.name)):
            return _cost(read(part))
    return None


def stated_cost(intent: Intent, response: Response) -> Cost | None:
    if not intent.changes or intent.verb in _ECHOING or not response.succeeded:
        return None
    cost = _cost(response.find(Charge))
    if cost is None or intent.billable:
        return cost
    # The fee of a transfer is the gaining registrar's, though the losing one may get a refund.
    is_others = intent.verb == "transfer-approve" and cost.amount > 0
    return None if is_others or not cost.amount else cost


def _cost(charge: object) -> Cost | None:
    if not isinstance(charge, Charge) or charge.amount is None:
        return None
    return Cost(charge.amount, (charge.currency or "").upper())
