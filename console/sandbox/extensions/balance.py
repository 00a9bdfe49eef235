"""Each registrar's credit. When it runs low there is a message, and it is topped up."""

from decimal import Decimal

from console.sandbox.call import Call, notify
from console.sandbox.extensions.base import Extension
from console.sandbox.wire import Outcome, Writer

_URI = "http://www.verisign.com/epp/balance-1.0"
_LOW_URI = "http://www.verisign.com/epp/lowbalance-poll-1.0"
_LIMIT, _THRESHOLD = Decimal("250000.00"), Decimal("2500.00")
_xml, _low_xml = Writer(_URI, "balance"), Writer(_LOW_URI, "lowbalance-poll")


def _available(call: Call) -> Decimal:
    return Decimal(call.state.setting(f"credit/{call.client_id}") or _LIMIT)


def debit(call: Call, amount: Decimal) -> Decimal:
    left = _available(call) - amount
    if left < _THRESHOLD:
        xml = _low_xml
        notice = xml.pollData(
            xml.registrarName(call.client_id),
            xml.creditLimit(str(_LIMIT)),
            xml.creditThreshold(str(_THRESHOLD), type="FIXED"),
            xml.availableCredit(str(left)),
        )
        notify(call.state, call.client_id, call.now, "Low balance; it was topped up.", notice)
        left = _LIMIT
    call.state.set_setting(f"credit/{call.client_id}", str(left))
    return left


def _info(call: Call) -> Outcome:
    left = _available(call)
    return Outcome(
        data=_xml.infData(
            _xml.creditLimit(str(_LIMIT)),
            _xml.balance(str(_LIMIT - left)),
            _xml.availableCredit(str(left)),
            _xml.creditThreshold(_xml.fixed(str(_THRESHOLD))),
        )
    )


EXTENSION = Extension(
    (_URI, _LOW_URI), flows={f"{{{_URI}}}info": _info}, as_objects=(_URI, _LOW_URI)
)
