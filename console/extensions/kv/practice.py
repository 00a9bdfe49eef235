"""Key-value lists. An update replaces the lists that it names, and leaves the others."""

from console.sandbox.call import Call
from console.sandbox.extending import Extension, Flow
from console.sandbox.records import DomainRecord
from console.sandbox.wire import Outcome, Writer, attribute, token

_URI = "urn:X-ar:params:xml:ns:kv-1.0"
_xml = Writer(_URI, "kv")


def _around(call: Call, flow: Flow) -> Outcome:
    outcome = flow(call)
    if call.kind != "domain":
        return outcome
    if call.verb in ("create", "update") and (sent := call.extension(_URI, call.verb)) is not None:
        domain = call.own(DomainRecord)
        for part in sent:
            items = [(attribute(item, "key"), token(item)) for item in part]
            domain.extras.setdefault("kv", {})[attribute(part, "name")] = items
        call.state.put(domain)
    if call.verb == "info" and (held := call.sponsors_extra("kv")):
        lists = (
            _xml.kvlist(*(_xml.item(value, key=key) for key, value in items), name=name)
            for name, items in held.items()
        )
        outcome.extensions.append(_xml.infData(*lists))
    return outcome


EXTENSION = Extension((_URI,), _around)
