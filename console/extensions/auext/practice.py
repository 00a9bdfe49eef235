""".au eligibility, and the change of registrant."""

from console.sandbox.call import Call, check_expiry_quoted, extended_expiry
from console.sandbox.extending import Extension, Flow
from console.sandbox.records import DomainRecord
from console.sandbox.statuses import check_allowed
from console.sandbox.wire import Element, Outcome, Writer, every, local_name, stamp, token

_URI = "urn:X-au:params:xml:ns:auext-1.2"
_DOMAIN_URI = "urn:X-au:params:xml:ns:audomain-1.1"
_xml, _domain_xml = Writer(_URI, "auext"), Writer(_DOMAIN_URI, "audomain")


def _take(domain: DomainRecord, parent: Element) -> None:
    parts = every(parent, "auProperties/*")
    domain.extras["au"] = [(local_name(part), token(part), part.get("type")) for part in parts]


def _around(call: Call, flow: Flow) -> Outcome:
    outcome = flow(call)
    if call.kind != "domain":
        return outcome
    if call.verb in ("create", "update") and (sent := call.extension(_URI, call.verb)) is not None:
        domain = call.own(DomainRecord)
        _take(domain, sent)
        call.state.put(domain)
    if call.verb == "info" and (held := call.sponsors_extra("au")):
        parts = (_xml(tag, text, type=kind) for tag, text, kind in held)
        outcome.extensions.append(_xml.infData(_xml.auProperties(*parts)))
    return outcome


def _transfer_registrant(call: Call) -> Outcome:
    domain = call.own(DomainRecord)
    check_allowed(call, domain, "update")
    check_expiry_quoted(call, domain)
    _take(domain, call.body)
    domain.expires, domain.renewals = extended_expiry(call, call.now), []
    call.save_update(domain)
    xml = _domain_xml
    return Outcome(data=xml.rtrnData(xml.name(domain.name), xml.exDate(stamp(domain.expires))))


EXTENSION = Extension(
    (_URI, _DOMAIN_URI), _around, {f"{{{_DOMAIN_URI}}}registrantTransfer": _transfer_registrant}
)
