"""Reading a journalled command back into a value, to ask later whether it took effect."""

from typing import Literal

from console.epp.command import Action
from console.epp.contact import read_contact_update
from console.epp.document import parse
from console.epp.domain import DomainRenew, read_domain_update
from console.epp.extensions.table import BY_NAMESPACE
from console.epp.host import read_host_update
from console.epp.intent import Intent, find_extensions, find_verb
from console.epp.namespaces import Kind
from console.epp.reader import Reader, read_count
from console.epp.response import Response
from console.epp.values import Period

_UPDATE_READERS = {
    Kind.DOMAIN: read_domain_update,
    Kind.HOST: read_host_update,
    Kind.CONTACT: read_contact_update,
}


def body_of(frame: str) -> Reader:
    return find_verb(parse(frame)).children()[0]


def extension_evidence(frame: str, info: Response) -> list[bool]:
    """For each change that an update's extensions asked for, whether `info` shows it."""
    known = (part for part in find_extensions(parse(frame)) if part.namespace in BY_NAMESPACE)
    return [fact for part in known for fact in BY_NAMESPACE[part.namespace].evidence(part, info)]


def recall(intent: Intent, frame: str) -> Action | None:
    """An update or a renewal. Of other commands, the intent tells all that is needed."""
    body = body_of(frame)
    if intent.verb == "update" and intent.kind:
        return _UPDATE_READERS[intent.kind](body)
    if intent.verb == "renew" and (expiry := body.time("curExpDate")):
        return DomainRenew(intent.target, expiry.date(), _read_period(body.child("period")))
    return None


def _read_period(period: Reader) -> Period | None:
    unit: Literal["y", "m"] = "m" if period.attribute("unit") == "m" else "y"
    count = read_count(period.text())
    return Period(count, unit) if count and count < 100 else None
