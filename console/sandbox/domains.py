"""Domain commands (RFC 5731)."""

from console.sandbox.call import (
    Call,
    check_expiry_quoted,
    extended_expiry,
    is_host_name,
    read_addresses,
    read_code,
)
from console.sandbox.checks import objection
from console.sandbox.records import DAY, ContactRecord, DomainRecord, HostRecord
from console.sandbox.statuses import (
    begin_update,
    check_allowed,
    code_element,
    history_elements,
    identity_elements,
)
from console.sandbox.wire import (
    WRITERS,
    Element,
    Outcome,
    Refusal,
    attribute,
    every,
    one,
    stamp,
    token,
)

MAX_NAMESERVERS = 13
ADD_GRACE = 5 * DAY
PURGE_AFTER = 30 * DAY
AREXT_URI = "urn:X-ar:params:xml:ns:arext-1.0"
_xml = WRITERS["domain"]


def info(call: Call) -> Outcome:
    domain = call.existing(DomainRecord)
    trusted = call.knows_code(domain) or domain.sponsor == call.client_id
    hosts = attribute(call.name_element(), "hosts", "all")
    data = identity_elements(call.state, domain)
    if trusted:
        data += [_xml.registrant(domain.registrant)] if domain.registrant else []
        data += [_xml.contact(contact, type=role) for role, contact in domain.contacts]
    if hosts in ("all", "del") and domain.nameservers:
        data.append(_xml.ns(*(_nameserver(call, *item) for item in domain.nameservers.items())))
    if hosts in ("all", "sub") and trusted:
        data += map(_xml.host, call.state.pointing_at(domain, "under"))
    return Outcome(data=_xml.infData(*data, *history_elements(domain), code_element(call, domain)))


def _nameserver(call: Call, name: str, addresses: list[str]) -> Element:
    if not call.options.host_attributes:
        return _xml.hostObj(name)
    glue = (_xml.hostAddr(item, ip="v6" if ":" in item else "v4") for item in addresses)
    return _xml.hostAttr(_xml.hostName(name), *glue)


def create(call: Call) -> Outcome:
    if found := objection(call, DomainRecord, call.name(DomainRecord)):
        raise Refusal(*found, call.name_element())
    domain = DomainRecord(
        **call.new_record_fields(DomainRecord),
        expires=extended_expiry(call, call.now),
        code=read_code(every(call.body, "authInfo")[0]),
    )
    add_parts(call, domain, call.body)
    _change_registrant(call, domain, call.body)
    call.state.put(domain)
    return Outcome(
        data=_xml.creData(
            _xml.name(domain.name), _xml.crDate(stamp(call.now)), _xml.exDate(stamp(domain.expires))
        )
    )


def update(call: Call) -> Outcome:
    domain = call.own(DomainRecord)
    begin_update(call, domain)
    _remove_parts(call, domain, one(call.body, "rem"))
    add_parts(call, domain, one(call.body, "add"))
    _change_registrant(call, domain, one(call.body, "chg"))
    for holder in every(call.body, "chg/authInfo"):
        domain.code = read_code(holder)
    call.save_update(domain)
    return Outcome()


def renew(call: Call) -> Outcome:
    domain = call.own(DomainRecord)
    check_allowed(call, domain, "renew")
    check_expiry_quoted(call, domain)
    domain.renewals.append([call.now, domain.expires])
    domain.expires = extended_expiry(call, domain.expires)
    call.save_update(domain)
    return Outcome(data=_xml.renData(_xml.name(domain.name), _xml.exDate(stamp(domain.expires))))


def delete(call: Call) -> Outcome:
    domain = deletable(call)
    # AusRegistry's clients count on undelete, so for them no deletion is immediate.
    if call.now - domain.created < ADD_GRACE and AREXT_URI not in call.services:
        call.state.remove(domain)
        return Outcome()
    begin_deletion(call, domain)
    return Outcome(1001)


def deletable(call: Call) -> DomainRecord:
    domain = call.own(DomainRecord)
    check_allowed(call, domain, "delete")
    if hosts := call.state.pointing_at(domain, "under"):
        raise Refusal(2305, f"Hosts stand under it: {', '.join(hosts)}", call.name_element())
    return domain


def begin_deletion(call: Call, domain: DomainRecord, policy_reason: str | None = None) -> None:
    domain.statuses["pendingDelete"] = policy_reason or ""
    domain.deletion = {
        "purge_at": call.now + PURGE_AFTER,
        "client_trid": call.client_trid,
        "server_trid": call.server_trid,
        "by_policy": policy_reason is not None,
    }
    call.save_update(domain)


def end_deletion(call: Call, domain: DomainRecord) -> None:
    del domain.statuses["pendingDelete"]
    domain.deletion = None
    call.save_update(domain)


def _named_servers(call: Call, parent: Element | None) -> list[tuple[Element, list[Element]]]:
    """Each name server's name and addresses, in the one form that this registry takes."""
    objects, attributes = every(parent, "ns/hostObj"), every(parent, "ns/hostAttr")
    if objects and call.options.host_attributes:
        raise Refusal(2102, "Name servers are host attributes here", objects[0])
    if attributes and not call.options.host_attributes:
        raise Refusal(2102, "Name servers are host objects here", attributes[0][0])
    return [(name, []) for name in objects] + [(host[0], list(host[1:])) for host in attributes]


def add_parts(call: Call, domain: DomainRecord, parent: Element | None) -> None:
    for element, glue in _named_servers(call, parent):
        name = token(element).lower()
        if name in domain.nameservers:
            raise Refusal(2306, "The domain has this name server already", element)
        _check_nameserver(call, domain, element, bool(glue))
        domain.nameservers[name] = read_addresses(glue)
    if len(domain.nameservers) > MAX_NAMESERVERS:
        raise Refusal(2306, f"A domain has at most {MAX_NAMESERVERS} name servers")
    for element in every(parent, "contact"):
        if not (role := attribute(element, "type")):
            raise Refusal(2003, "A contact needs its type", element)
        if [role, token(element)] in domain.contacts:
            raise Refusal(2306, "The domain has this contact already", element)
        domain.contacts.append([role, usable_contact(call, element)])


def _check_nameserver(call: Call, domain: DomainRecord, element: Element, has_glue: bool) -> None:
    name = token(element).lower()
    if not call.options.host_attributes:
        if (host := call.state.get(HostRecord, name)) is None:
            raise Refusal(2303, "There is no such host", element)
        _check_settled(host, element)
    elif not is_host_name(name):
        raise Refusal(2005, "Not a valid name", element)
    elif f".{name}".endswith(f".{domain.name}"):
        if not has_glue:
            raise Refusal(2003, "A name server inside the domain needs an address", element)
    elif has_glue:
        raise Refusal(2306, "Only a name server inside the domain has addresses", element)


def _remove_parts(call: Call, domain: DomainRecord, parent: Element | None) -> None:
    for element, _ in _named_servers(call, parent):
        if domain.nameservers.pop(token(element).lower(), None) is None:
            raise Refusal(2306, "The domain does not have this name server", element)
    for element in every(parent, "contact"):
        if (contact := [attribute(element, "type"), token(element)]) not in domain.contacts:
            raise Refusal(2306, "The domain does not have this contact", element)
        domain.contacts.remove(contact)


def _change_registrant(call: Call, domain: DomainRecord, parent: Element | None) -> None:
    for element in every(parent, "registrant"):
        domain.registrant = usable_contact(call, element) if token(element) else None


def usable_contact(call: Call, element: Element) -> str:
    if call.options.thin:
        raise Refusal(2306, "This registry keeps no contacts", element)
    if (contact := call.state.get(ContactRecord, token(element))) is None:
        raise Refusal(2303, "There is no such contact", element)
    if contact.sponsor != call.client_id:
        raise Refusal(2201, "Another registrar holds this contact", element)
    _check_settled(contact, element)
    return contact.name


def _check_settled(record: HostRecord | ContactRecord, element: Element) -> None:
    for status in ("pendingCreate", "pendingDelete"):
        if status in record.statuses:
            raise Refusal(2304, f"The {record.kind} has the status {status}", element)
