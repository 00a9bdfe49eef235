"""Each registrar's credit. When it runs low there is a message, and it is topped up."""

from decimal import Decimal

from console.sandbox.call import Call, notify
from console.sandbox.credit import LIMIT, available, set_available
from console.sandbox.extending import Extension, Flow
from console.sandbox.wire import Outcome, Writer

_URI = "http://www.verisign.com/epp/balance-1.0"
_LOW_URI = "http://www.verisign.com/epp/lowbalance-poll-1.0"
_THRESHOLD = Decimal("2500.00")
_xml, _low_xml = Writer(_URI, "balance"), Writer(_LOW_URI, "lowbalance-poll")


def _around(call: Call, flow: Flow) -> Outcome:
    outcome = flow(call)
    if call.verb not in ("info", "check") and (left := available(call)) < _THRESHOLD:
        xml = _low_xml
        notice = xml.pollData(
            xml.registrarName(call.client_id),
            xml.creditLimit(str(LIMIT)),
            xml.creditThreshold(str(_THRESHOLD), type="FIXED"),
            xml.availableCredit(str(left)),
        )
        notify(call.state, call.client_id, call.now, "Low balance; it was topped up.", notice)
        set_available(call, LIMIT)
    return outcome


def _info(call: Call) -> Outcome:
    left = available(call)
    return Outcome(
        data=_xml.infData(
            _xml.creditLimit(str(LIMIT)),
            _xml.balance(str(LIMIT - left)),
            _xml.availableCredit(str(left)),
            _xml.creditThreshold(_xml.fixed(str(_THRESHOLD))),
        )
    )


EXTENSION = Extension(
    (_URI, _LOW_URI),
    _around,
    in_every_session=True,
    flows={f"{{{_URI}}}info": _info},
    as_objects=(_URI, _LOW_URI),
)
