"""AusRegistry's undelete, unrenew, policyDelete and policyUndelete."""

from functools import partial

from console.sandbox.call import Call, check_expiry_quoted
from console.sandbox.domains import AREXT_URI, begin_deletion, deletable, end_deletion
from console.sandbox.extending import Extension
from console.sandbox.records import DomainRecord
from console.sandbox.statuses import check_allowed
from console.sandbox.wire import Outcome, Refusal, Writer, one, stamp, token

_DOMAIN_URI = "urn:X-ar:params:xml:ns:ardomain-1.0"
_xml = Writer(_DOMAIN_URI, "ardomain")


def _undelete(by_policy: bool, call: Call) -> Outcome:
    domain = call.own(DomainRecord)
    if domain.deletion is None:
        raise Refusal(2304, "The domain is not deleted", call.name_element())
    if domain.deletion.get("by_policy", False) != by_policy:
        right = "undelete" if by_policy else "policyUndelete"
        raise Refusal(2304, f"Only {right} undoes this deletion", call.name_element())
    end_deletion(call, domain)
    return Outcome()


def _policy_delete(call: Call) -> Outcome:
    begin_deletion(call, deletable(call), token(one(call.body, "reason")))
    return Outcome()


def _unrenew(call: Call) -> Outcome:
    domain = call.own(DomainRecord)
    check_allowed(call, domain, "renew")
    check_expiry_quoted(call, domain)
    if not domain.renewals:
        raise Refusal(2306, "There is no renewal to take back", call.name_element())
    _, domain.expires = domain.renewals.pop()
    call.save_update(domain)
    return Outcome(data=_xml.urenData(_xml.name(domain.name), _xml.exDate(stamp(domain.expires))))


EXTENSION = Extension(
    (AREXT_URI, _DOMAIN_URI),
    flows={
        f"{{{_DOMAIN_URI}}}undelete": partial(_undelete, False),
        f"{{{_DOMAIN_URI}}}policyUndelete": partial(_undelete, True),
        f"{{{_DOMAIN_URI}}}policyDelete": _policy_delete,
        f"{{{_DOMAIN_URI}}}unrenew": _unrenew,
    },
)
