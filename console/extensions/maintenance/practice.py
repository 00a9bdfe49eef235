"""A maintenance window that is always on the first of next month, and never happens."""

from datetime import UTC, datetime

from console.sandbox.call import Call, add_months
from console.sandbox.extending import Extension
from console.sandbox.records import ZONES
from console.sandbox.wire import Outcome, Refusal, Writer, one, stamp, token

_URI = "urn:ietf:params:xml:ns:epp:maintenance-1.0"
_xml = Writer(_URI, "maint")


def _info(call: Call) -> Outcome:
    month = datetime.fromtimestamp(call.now, UTC).replace(day=1, hour=2, minute=0, second=0)
    start, name = add_months(month.timestamp(), 1), f"window-after-{month:%Y-%m}"
    times = (_xml.start(stamp(start)), _xml.end(stamp(start + 7200)))
    created = _xml.crDate(stamp(month.timestamp()))
    if (asked := one(call.body, "id")) is None:
        return Outcome(data=_xml.infData(_xml.list(_xml.listItem(_xml.id(name), *times, created))))
    if token(asked) != name:
        raise Refusal(2303, "There is no such maintenance", asked)
    item = _xml.item(
        _xml.id(name),
        _xml.systems(_xml.system(_xml.name("EPP"), _xml.impact("full"))),
        _xml.environment(type="ote"),
        *times,
        _xml.reason("planned"),
        _xml.description("Monthly database upkeep"),
        _xml.tlds(*map(_xml.tld, ZONES)),
        created,
    )
    return Outcome(data=_xml.infData(item))


EXTENSION = Extension((_URI,), flows={f"{{{_URI}}}info": _info}, as_objects=(_URI,))
