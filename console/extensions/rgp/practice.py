"""Grace periods. A restore under .example needs a report; one under .test needs none."""

from console.sandbox.call import Call, notify
from console.sandbox.domains import end_deletion
from console.sandbox.extending import Extension, Flow
from console.sandbox.records import DAY, DomainRecord
from console.sandbox.wire import Element, Outcome, Refusal, Writer, attribute, one, stamp

URI = "urn:ietf:params:xml:ns:rgp-1.0"
_POLL_URI = "http://www.verisign.com/epp/rgp-poll-1.0"
_GRACE, _REPORT_WITHIN = 5 * DAY, 7 * DAY
_xml, _poll_xml = Writer(URI, "rgp"), Writer(_POLL_URI, "rgp-poll")


def _stages(domain: DomainRecord, now: float) -> list[str]:
    if deletion := domain.deletion:
        if deletion.get("by_policy"):
            return ["pendingDelete"]
        return ["pendingRestore" if deletion.get("report_due", 0) > now else "redemptionPeriod"]
    events = {
        "addPeriod": domain.created,
        "renewPeriod": domain.renewals[-1][0] if domain.renewals else None,
        "transferPeriod": domain.transferred,
    }
    return [stage for stage, when in events.items() if when and now - when < _GRACE]


def _restore(call: Call, restore: Element) -> Outcome:
    domain = call.own(DomainRecord)
    is_report = attribute(restore, "op") == "report"
    needed = "pendingRestore" if is_report else "redemptionPeriod"
    if not domain.deletion or needed not in _stages(domain, call.now):
        raise Refusal(2304, f"The domain is not in {needed}", call.name_element())
    if is_report and one(restore, "report") is None:
        raise Refusal(2003, "The report is missing")
    if is_report or domain.name.endswith(".test"):
        end_deletion(call, domain)
        return Outcome()
    due = domain.deletion["report_due"] = call.now + _REPORT_WITHIN
    domain.deletion["purge_at"] = max(domain.deletion["purge_at"], due)
    call.save_update(domain)
    xml = _poll_xml
    notice = xml.pollData(
        xml.name(domain.name),
        xml.rgpStatus(s="pendingRestore"),
        xml.reqDate(stamp(call.now)),
        xml.reportDueDate(stamp(due)),
    )
    notify(call.state, call.client_id, call.now, "A restore report is due.", notice)
    return Outcome(extensions=[_xml.upData(_xml.rgpStatus(s="pendingRestore"))])


def _around(call: Call, flow: Flow) -> Outcome:
    if call.kind != "domain":
        return flow(call)
    if call.verb == "update" and (sent := call.extension(URI, "update")) is not None:
        return _restore(call, sent[0])
    outcome = flow(call)
    if call.verb == "info" and isinstance(domain := call.asked_about, DomainRecord):
        stages = [_xml.rgpStatus(s=stage) for stage in _stages(domain, call.now)]
        outcome.extensions += [_xml.infData(*stages)] if stages else []
    return outcome


EXTENSION = Extension((URI, _POLL_URI), _around, as_objects=(_POLL_URI,))
