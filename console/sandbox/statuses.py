"""Statuses: those that follow from an object's state, and what each one forbids."""

from console.sandbox.call import Call
from console.sandbox.records import DomainRecord, HostRecord, Record
from console.sandbox.state import State
from console.sandbox.wire import WRITERS, Element, Refusal, attribute, every, one, stamp, token

_UPDATE_LOCK = "clientUpdateProhibited"


def all_statuses(state: State, record: Record) -> dict[str, str]:
    statuses = dict(record.statuses)
    if isinstance(record, DomainRecord) and not record.nameservers:
        statuses["inactive"] = ""
    if isinstance(record, HostRecord) and record.parent and not pending_status(statuses):
        parent = state.get(DomainRecord, record.parent)
        if parent and "pendingTransfer" in parent.statuses:
            statuses["pendingTransfer"] = ""
    statuses = statuses or {"ok": ""}
    if not isinstance(record, DomainRecord) and state.pointing_at(record, "uses", limit=1):
        statuses["linked"] = ""
    return statuses


def pending_status(statuses: dict[str, str]) -> str | None:
    return next((status for status in statuses if status.startswith("pending")), None)


def check_allowed(call: Call, record: Record, verb: str) -> None:
    statuses = all_statuses(call.state, record)
    locks = [f"{side}{verb.title()}Prohibited" for side in ("server", "client")]
    if verb == "update" and _only_unlocks(call.body):
        locks.remove(_UPDATE_LOCK)
    if status := pending_status(statuses) or next((s for s in locks if s in statuses), None):
        raise Refusal(2304, f"The {record.kind} has the status {status}", call.name_element())


def _only_unlocks(update: Element) -> bool:
    removed = [attribute(status, "s") for status in every(update, "rem/status")]
    return _UPDATE_LOCK in removed and len(removed) == sum(map(len, update[1:]))


def begin_update(call: Call, record: Record) -> None:
    """The guards of every update, and its changes of status."""
    check_allowed(call, record, "update")
    command = next(call.body.iterancestors("{*}command"), None)
    if not any(map(len, call.body[1:])) and one(command, "extension") is None:
        raise Refusal(2003, "The update changes nothing", call.name_element())
    for status in (*every(call.body, "rem/status"), *every(call.body, "add/status")):
        if not attribute(status, "s").startswith("client"):
            raise Refusal(2306, "Only the registry sets this status", status)
    for status in every(call.body, "rem/status"):
        if record.statuses.pop(attribute(status, "s"), None) is None:
            raise Refusal(2306, "This status is not set", status)
    for status in every(call.body, "add/status"):
        if attribute(status, "s") in record.statuses:
            raise Refusal(2306, "This status is set already", status)
        record.statuses[attribute(status, "s")] = token(status)


def identity_elements(state: State, record: Record) -> list[Element]:
    """How every info begins."""
    xml = WRITERS[record.kind]
    statuses = all_statuses(state, record)
    return [
        xml(record.key, record.name),
        xml.roid(record.roid),
        *(xml.status(reason or None, s=status) for status, reason in statuses.items()),
    ]


def history_elements(record: Record) -> list[Element | None]:
    xml = WRITERS[record.kind]
    return [
        xml.clID(record.sponsor),
        xml.crID(record.creator),
        xml.crDate(stamp(record.created)),
        xml.maybe("upID", record.updater),
        xml.maybe("upDate", stamp(record.updated)),
        xml.maybe("exDate", stamp(record.expires) if isinstance(record, DomainRecord) else None),
        xml.maybe("trDate", stamp(record.transferred)),
    ]


def code_element(call: Call, record: Record) -> Element | None:
    xml = WRITERS[record.kind]
    return (
        xml.authInfo(xml.pw(record.code))
        if record.code and record.sponsor == call.client_id
        else None
    )
