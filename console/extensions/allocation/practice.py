"""Names that begin with "vip-" go only to whoever has the token."""

from console.sandbox.call import Call
from console.sandbox.extending import Extension, Flow
from console.sandbox.wire import WRITERS, Outcome, Refusal, Writer, attribute, every, token

_URI = "urn:ietf:params:xml:ns:allocationToken-1.0"
_PREFIX, _TOKEN = "vip-", "practice-token"


def _around(call: Call, flow: Flow) -> Outcome:
    outcome = flow(call)
    if call.kind != "domain":
        return outcome
    if call.verb == "info":
        if call.extension(_URI, "info") is not None:
            if call.asked_about.sponsor != call.client_id or not call.asked_about.name.startswith(
                _PREFIX
            ):
                raise Refusal(2303, "You have no token for this domain", call.name_element())
            outcome.extensions.append(Writer(_URI, "allocationToken").allocationToken(_TOKEN))
        return outcome
    if token(call.extension(_URI, "allocationToken")) == _TOKEN:
        return outcome
    for answer in every(outcome.data, "cd"):
        if token(answer[0]).lower().startswith(_PREFIX) and answer[0].get("avail") == "1":
            answer[0].set("avail", "0")
            answer.append(WRITERS["domain"].reason("Needs an allocation token"))
    takes_it = call.verb == "create" or attribute(call.body.getparent(), "op") == "request"
    if takes_it and token(call.name_element()).lower().startswith(_PREFIX):
        raise Refusal(2201, "This name needs its allocation token", call.name_element())
    return outcome


EXTENSION = Extension((_URI,), _around, in_every_session=True)
