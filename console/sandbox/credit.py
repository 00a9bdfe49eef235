"""What each registrar may still spend."""

from decimal import Decimal

from console.sandbox.call import Call

LIMIT = Decimal("250000.00")


def available(call: Call) -> Decimal:
    return Decimal(call.state.setting(f"credit/{call.client_id}") or LIMIT)


def set_available(call: Call, amount: Decimal) -> Decimal:
    call.state.set_setting(f"credit/{call.client_id}", str(amount))
    return amount
