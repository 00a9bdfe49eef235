"""Contact commands (RFC 5733)."""

import re
from typing import Any

from console.sandbox.call import Call, read_code
from console.sandbox.records import ContactRecord
from console.sandbox.state import State
from console.sandbox.statuses import begin_update, code_element, history_elements, identity_elements
from console.sandbox.wire import (
    WRITERS,
    Element,
    Outcome,
    Refusal,
    attribute,
    every,
    local_name,
    one,
    stamp,
    token,
)

_xml = WRITERS["contact"]
_PHONES = ("voice", "fax")


def info(call: Call) -> Outcome:
    contact = call.existing(ContactRecord)
    if not call.knows_code(contact):
        call.own(ContactRecord)
    return Outcome(data=info_data(call.state, contact, code_element(call, contact)))


def info_data(state: State, contact: ContactRecord, code: Element | None = None) -> Element:
    phones = [(tag, *contact.phones[tag]) for tag in _PHONES if tag in contact.phones]
    return _xml.infData(
        *identity_elements(state, contact),
        *(_postal_element(form, postal) for form, postal in contact.postal.items()),
        *(_xml(tag, number, x=extension or None) for tag, number, extension in phones),
        _xml.email(contact.email),
        *history_elements(contact),
        code,
        _disclose_element(contact.disclose) if contact.disclose else None,
    )


def _postal_element(form: str, postal: dict[str, Any]) -> Element:
    address = _xml.addr(*(_xml(tag, line) for tag, line in postal["addr"]))
    organisation = _xml.maybe("org", postal.get("org"))
    return _xml.postalInfo(_xml.name(postal["name"]), organisation, address, type=form)


def _disclose_element(disclose: dict[str, Any]) -> Element:
    fields = (_xml(tag, type=form or None) for tag, form in disclose["fields"])
    return _xml.disclose(*fields, flag=disclose["flag"])


def create(call: Call) -> Outcome:
    contact = ContactRecord(**call.new_record_fields(ContactRecord))
    _take_details(contact, call.body)
    call.state.put(contact)
    return Outcome(data=_xml.creData(_xml.id(contact.name), _xml.crDate(stamp(call.now))))


def update(call: Call) -> Outcome:
    contact = call.own(ContactRecord)
    begin_update(call, contact)
    _take_details(contact, one(call.body, "chg"))
    call.save_update(contact)
    return Outcome()


def _take_details(contact: ContactRecord, parent: Element | None) -> None:
    forms = every(parent, "postalInfo")
    if len({attribute(postal, "type") for postal in forms}) < len(forms):
        raise Refusal(2306, "Both postal forms have the same type")
    for postal in forms:
        _take_postal(contact, postal)
    for tag in _PHONES:
        for phone in every(parent, tag):
            contact.phones[tag] = [token(phone), attribute(phone, "x")]
            if not token(phone):
                del contact.phones[tag]
    for email in every(parent, "email"):
        if not re.fullmatch(r"[^@\s]+@[^@\s]+\.[^@\s]+", token(email)):
            raise Refusal(2005, "This is not an e-mail address", email)
        contact.email = token(email)
    for holder in every(parent, "authInfo"):
        contact.code = read_code(holder)
    for disclose in every(parent, "disclose"):
        fields = [(local_name(item), attribute(item, "type")) for item in disclose]
        contact.disclose = (
            {"flag": attribute(disclose, "flag"), "fields": fields} if fields else None
        )


def _take_postal(contact: ContactRecord, element: Element) -> None:
    form = attribute(element, "type")
    for part in element.iter():
        if form == "int" and not token(part).isascii():
            raise Refusal(2005, "The international form takes ASCII only", part)
        if local_name(part) in ("name", "city") and not token(part):
            raise Refusal(2003, "This must not be blank", part)
        if local_name(part) == "cc" and not re.fullmatch("[A-Za-z]{2}", token(part)):
            raise Refusal(2005, "This is not a country code", part)
    postal = contact.postal.setdefault(form, {})
    for part in element:
        lines = [(local_name(line), token(line)) for line in part if token(line)]
        postal[local_name(part)] = lines or token(part)
    if not postal.keys() >= {"name", "addr"}:
        raise Refusal(2003, "A new postal form needs a name and an address")
