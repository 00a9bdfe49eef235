"""DNSSEC: a domain has DS records or keys, never both."""

from collections.abc import Mapping
from typing import Any

from lxml import etree

from console.sandbox.call import Call
from console.sandbox.extending import Extension, Flow
from console.sandbox.records import DomainRecord
from console.sandbox.wire import (
    Element,
    Outcome,
    Refusal,
    Writer,
    as_text,
    every,
    local_name,
    one,
    token,
)

_URI = "urn:ietf:params:xml:ns:secDNS-1.1"
_MOST_RECORDS = 8
_DIGEST_DIGITS = {"1": 40, "2": 64, "4": 96}
_xml = Writer(_URI, "secDNS")


def _records(parent: Element | None) -> dict[str, Element]:
    """By what makes two of them the same."""
    records = (*every(parent, "dsData"), *every(parent, "keyData"))
    return {" ".join((local_name(item), *map(token, item[:4]))).upper(): item for item in records}


def _change(domain: DomainRecord, removal: Element | None, addition: Element | None) -> None:
    held: dict[str, str] = domain.extras.setdefault("dnssec", {})
    if token(one(removal, "all")) in ("true", "1"):
        held.clear()
    for key in _records(removal):
        if held.pop(key, None) is None:
            raise Refusal(2306, "The domain does not have this record")
    for key, record in _records(addition).items():
        digits = _DIGEST_DIGITS.get(token(one(record, "digestType")))
        if digits and len(token(digest := one(record, "digest"))) != digits:
            raise Refusal(2306, f"This digest type has {digits} digits", digest)
        held[key] = as_text([record])[0].rstrip()
    if len({key.split()[0] for key in held}) > 1 or len(held) > _MOST_RECORDS:
        raise Refusal(2306, f"A domain has at most {_MOST_RECORDS} records, all of one kind")


def _around(call: Call, flow: Flow) -> Outcome:
    outcome = flow(call)
    if call.kind != "domain":
        return outcome
    if call.verb in ("create", "update") and (sent := call.extension(_URI, call.verb)) is not None:
        if every(sent, "maxSigLife") or every(sent, "*/maxSigLife"):
            raise Refusal(2102, "The life of signatures cannot be set")
        domain = call.own(DomainRecord)
        _change(domain, one(sent, "rem"), sent if call.verb == "create" else one(sent, "add"))
        call.state.put(domain)
    if call.verb == "info" and (held := call.asked_about.extras.get("dnssec")):
        outcome.extensions.append(_xml.infData(*map(etree.fromstring, held.values())))
    return outcome


def _seed(domain: DomainRecord, facts: Mapping[str, Any]) -> None:
    if "ds" in facts:
        parts = zip(("keyTag", "alg", "digestType", "digest"), facts["ds"].split(), strict=True)
        record = _xml.dsData(*(getattr(_xml, tag)(text) for tag, text in parts))
        _change(domain, None, _xml.add(record))


EXTENSION = Extension((_URI,), _around, seed=_seed)
