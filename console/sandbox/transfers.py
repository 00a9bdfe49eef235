"""The life of a transfer, for domains and contacts."""

from console.sandbox.call import Call, extended_expiry, new_code, notify
from console.sandbox.records import DAY, DomainRecord, HostRecord, Record
from console.sandbox.state import State
from console.sandbox.statuses import check_allowed
from console.sandbox.wire import WRITERS, Element, Outcome, Refusal, attribute, stamp

ANSWER_WITHIN = 5 * DAY
_ENDINGS = {"approve": "clientApproved", "reject": "clientRejected", "cancel": "clientCancelled"}
_NOTICES = {
    "clientApproved": "Transfer approved.",
    "clientRejected": "Transfer rejected.",
    "clientCancelled": "Transfer cancelled.",
    "serverApproved": "Transfer approved automatically.",
}


def transfer(record_type: type[Record], call: Call) -> Outcome:
    record = call.existing(record_type)
    operation = attribute(call.body.getparent(), "op")
    if operation == "request":
        request(call, record)
        return Outcome(1001, transfer_data(record))
    if operation == "query":
        _check_may_query(call, record)
    else:
        _answer(call, record, operation)
    return Outcome(data=transfer_data(record))


def request(call: Call, record: Record) -> None:
    if record.sponsor == call.client_id:
        raise Refusal(2106, f"You hold this {record.kind} already", call.name_element())
    if not call.knows_code(record):
        raise Refusal(2003, "A request needs the transfer code", call.name_element())
    if "pendingTransfer" in record.statuses:
        raise Refusal(2300, "A transfer is pending already", call.name_element())
    check_allowed(call, record, "transfer")
    expires = extended_expiry(call, record.expires) if isinstance(record, DomainRecord) else None
    begin(call.state, record, call.client_id, call.now, expires)


def begin(state: State, record: Record, gainer: str, now: float, expires: float | None) -> None:
    record.statuses["pendingTransfer"] = ""
    record.transfer = {
        "status": "pending",
        "gainer": gainer,
        "loser": record.sponsor,
        "actor": record.sponsor,
        "requested": now,
        "act_by": now + ANSWER_WITHIN,
        "expires": expires,
    }
    state.put(record)
    notify(state, record.sponsor, now, "Transfer requested.", transfer_data(record))


def _check_may_query(call: Call, record: Record) -> None:
    latest = record.transfer or {}
    parties = (record.sponsor, latest.get("gainer"), latest.get("loser"))
    if not call.knows_code(record) and call.client_id not in parties:
        raise Refusal(2201, "You are no party to a transfer of it", call.name_element())
    if not latest:
        raise Refusal(2301, "No transfer was ever requested", call.name_element())


def _answer(call: Call, record: Record, operation: str) -> None:
    if not record.transfer or "pendingTransfer" not in record.statuses:
        raise Refusal(2301, "No transfer is pending", call.name_element())
    if call.client_id != record.transfer["gainer" if operation == "cancel" else "loser"]:
        raise Refusal(2201, f"It is not for you to {operation} it", call.name_element())
    record.transfer["actor"] = call.client_id
    finish(call.state, record, _ENDINGS[operation], call.now)


def finish(state: State, record: Record, status: str, now: float) -> None:
    assert record.transfer is not None
    del record.statuses["pendingTransfer"]
    record.transfer |= {"status": status, "act_by": now}
    if status.endswith("Approved"):
        _hand_over(state, record, record.transfer["gainer"], now)
        if isinstance(record, DomainRecord):
            record.expires, record.renewals = record.transfer["expires"], []
    else:
        record.transfer["expires"] = None
    state.put(record)
    for party in ("gainer", "loser"):
        notify(state, record.transfer[party], now, _NOTICES[status], transfer_data(record))


def _hand_over(state: State, record: Record, gainer: str, now: float) -> None:
    record.sponsor, record.transferred = gainer, now
    record.code = new_code()  # the old one is spent (RFC 9154)
    for name in state.pointing_at(record, "under"):
        if host := state.get(HostRecord, name):
            host.sponsor, host.transferred = gainer, now
            state.put(host)


def transfer_data(record: Record) -> Element:
    assert record.transfer is not None
    xml, latest = WRITERS[record.kind], record.transfer
    return xml.trnData(
        xml(record.key, record.name),
        xml.trStatus(latest["status"]),
        xml.reID(latest["gainer"]),
        xml.reDate(stamp(latest["requested"])),
        xml.acID(latest["actor"]),
        xml.acDate(stamp(latest["act_by"])),
        xml.maybe("exDate", stamp(latest["expires"])),
    )
