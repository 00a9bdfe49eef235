"""The table or language of an international name. It is kept, and not checked."""

from console.sandbox.call import Call
from console.sandbox.extending import Extension, Flow
from console.sandbox.records import DomainRecord
from console.sandbox.wire import Outcome, Writer, one, token

_URI, _LANGUAGE_URI = "urn:ietf:params:xml:ns:idn-1.0", "http://www.verisign.com/epp/idnLang-1.0"
_xml = Writer(_URI, "idn")


def _around(call: Call, flow: Flow) -> Outcome:
    outcome = flow(call)
    if (call.kind, call.verb) == ("domain", "create"):
        language = token(call.extension(_LANGUAGE_URI, "tag"))
        if table := token(one(call.extension(_URI, "data"), "table")) or language:
            domain = call.own(DomainRecord)
            domain.extras["idn"] = table
            call.state.put(domain)
    is_told = (call.kind, call.verb) == ("domain", "info") and _URI in call.services
    if is_told and (table := call.sponsors_extra("idn")):
        outcome.extensions.append(_xml.data(_xml.table(table)))
    return outcome


EXTENSION = Extension((_URI, _LANGUAGE_URI), _around)
