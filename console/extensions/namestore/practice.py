"""The sub-product. It may be left out; a domain's must be its ending, as in EXAMPLE or dotTEST."""

from console.sandbox.call import Call
from console.sandbox.extending import Extension, Flow
from console.sandbox.wire import Outcome, Refusal, Writer, every, token

_URI = "http://www.verisign-grs.com/epp/namestoreExt-1.1"
_xml = Writer(_URI, "namestoreExt")


def _around(call: Call, flow: Flow) -> Outcome:
    if (sent := call.extension(_URI, "namestoreExt")) is None:
        return flow(call)
    product = token(sent[0])
    for name in every(call.body, "name") if call.kind == "domain" else ():
        if product.removeprefix("dot").lower() != token(name).rpartition(".")[2].lower():
            raise Refusal(2306, "The sub-product is not that of this name", sent[0])
    outcome = flow(call)
    outcome.extensions.append(_xml.namestoreExt(_xml.subProduct(product)))
    return outcome


EXTENSION = Extension((_URI,), _around)
