"""Host commands (RFC 5732)."""

from console.sandbox.call import Call, is_host_name, read_addresses
from console.sandbox.records import DomainRecord, HostRecord
from console.sandbox.statuses import begin_update, history_elements, identity_elements
from console.sandbox.wire import WRITERS, Element, Outcome, Refusal, every, one, stamp, token

_xml = WRITERS["host"]


def info(call: Call) -> Outcome:
    host = call.existing(HostRecord)
    addresses = (_xml.addr(item, ip="v6" if ":" in item else "v4") for item in host.addresses)
    return Outcome(
        data=_xml.infData(*identity_elements(call.state, host), *addresses, *history_elements(host))
    )


def create(call: Call) -> Outcome:
    host = HostRecord(
        **call.new_record_fields(HostRecord), addresses=read_addresses(every(call.body, "addr"))
    )
    _check_name(call, host, call.name_element())
    _check_glue(host, call.name_element())
    call.state.put(host)
    return Outcome(data=_xml.creData(_xml.name(host.name), _xml.crDate(stamp(call.now))))


def update(call: Call) -> Outcome:
    host = call.own(HostRecord)
    begin_update(call, host)
    for address in read_addresses(every(call.body, "rem/addr")):
        if address not in host.addresses:
            raise Refusal(2306, f"The host does not have the address {address}")
        host.addresses.remove(address)
    for address in read_addresses(every(call.body, "add/addr")):
        if address in host.addresses:
            raise Refusal(2306, f"The host has the address {address} already")
        host.addresses.append(address)
    if (new_name := one(call.body, "chg/name")) is not None:
        _rename(call, host, new_name)
    _check_glue(host, call.name_element())
    call.save_update(host)
    return Outcome()


def _rename(call: Call, host: HostRecord, element: Element) -> None:
    old, new = host.name, token(element).lower()
    if call.state.exists("host", new):
        raise Refusal(2302, "This host exists already", element)
    names = call.state.pointing_at(host, "uses")
    users = [domain for name in names if (domain := call.state.get(DomainRecord, name))]
    if not host.parent and any(domain.sponsor != call.client_id for domain in users):
        reason = "Domains of another registrar use this external host"
        raise Refusal(2305, reason, call.name_element())
    call.state.remove(host)
    host.name = new
    _check_name(call, host, element)
    for domain in users:
        domain.nameservers = {new if name == old else name: [] for name in domain.nameservers}
        call.state.put(domain)


def _check_name(call: Call, host: HostRecord, element: Element) -> None:
    if not is_host_name(host.name):
        raise Refusal(2005, "Not a valid name", element)
    if not host.parent:
        return
    if (parent := call.state.get(DomainRecord, host.parent)) is None:
        raise Refusal(2303, f"Its domain {host.parent} is not registered", element)
    if parent.sponsor != call.client_id:
        raise Refusal(2201, f"Another registrar holds {host.parent}", element)
    if parent.statuses.keys() & {"pendingCreate", "pendingDelete", "pendingTransfer"}:
        raise Refusal(2304, f"An action on {host.parent} is pending", element)


def _check_glue(host: HostRecord, element: Element) -> None:
    if host.parent and not host.addresses:
        raise Refusal(2003, "A host under one of this registry's domains needs an address", element)
    if host.addresses and not host.parent:
        raise Refusal(2306, "An external host has no addresses here", element)
