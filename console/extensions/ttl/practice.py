"""The TTLs of a domain's NS and DS records, and of a host's addresses."""

from console.sandbox.call import Call
from console.sandbox.extending import Extension, Flow
from console.sandbox.records import RECORD_TYPES
from console.sandbox.wire import Element, Outcome, Refusal, Writer, attribute, token

_URI = "urn:ietf:params:xml:ns:epp:ttl-1.0"
_TYPES = {"domain": ("NS", "DS"), "host": ("A", "AAAA")}
_LEAST, _DEFAULT, _MOST = 60, 3600, 172_800
_xml = Writer(_URI, "ttl")


def _set(call: Call, sent: Element) -> None:
    record = call.own(RECORD_TYPES[call.kind])
    for ttl in sent:
        if (record_type := attribute(ttl, "for")) not in _TYPES[call.kind]:
            raise Refusal(2306, f"A {call.kind} has no such records", ttl)
        if token(ttl) and not _LEAST <= int(token(ttl)) <= _MOST:
            raise Refusal(2004, f"A TTL runs from {_LEAST} to {_MOST}", ttl)
        record.extras.setdefault("ttl", {})[record_type] = token(ttl)
    call.state.put(record)


def _around(call: Call, flow: Flow) -> Outcome:
    outcome = flow(call)
    if call.kind not in _TYPES or (sent := call.extension(_URI, call.verb)) is None:
        return outcome
    if call.verb != "info":
        _set(call, sent)
        return outcome
    held = call.asked_about.extras.get("ttl", {})
    has_policy = attribute(sent, "policy") in ("true", "1")
    limits = {"min": str(_LEAST), "default": str(_DEFAULT), "max": str(_MOST)} if has_policy else {}
    ttls = [
        _xml.ttl(held.get(record_type) or None, **{"for": record_type}, **limits)
        for record_type in _TYPES[call.kind]
        if has_policy or held.get(record_type)
    ]
    outcome.extensions += [_xml.infData(*ttls)] if ttls else []
    return outcome


EXTENSION = Extension((_URI,), _around)
