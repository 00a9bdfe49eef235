"""FRED's four kinds of object: what each holds, and how a command changes that."""

from dataclasses import field

from console.records import dataclass
from console.sandbox.call import Call, is_host_name
from console.sandbox.national.common import ordered_children
from console.sandbox.records import ContactRecord, DomainRecord, Record
from console.sandbox.wire import Element, Refusal, Writer, attribute, every, local_name, one, token

URIS = {
    name.partition("-")[0]: f"http://www.nic.cz/xml/epp/{name}"
    for name in ("contact-1.6", "domain-1.4", "nsset-1.2", "keyset-1.3", "fred-1.5")
}
XML = {kind: Writer(uri, kind) for kind, uri in URIS.items()}
_MOST_MEMBERS = 10
_KEY_PARTS = ("flags", "protocol", "alg", "pubKey")
_CONTACT_ORDER = "id postalInfo voice fax email authInfo disclose vat ident notifyEmail"
_DOMAIN_ORDER = "name period nsset keyset registrant admin authInfo"


@dataclass(kw_only=True)
class SetRecord(Record):
    key = "id"
    members: dict[str, list[str]] = field(default_factory=dict)  # servers with addresses, or keys
    tech: list[str] = field(default_factory=list)
    level: str = "0"

    def links(self) -> set[tuple[str, str, str]]:
        return {("uses", "contact", name) for name in self.tech}


class NssetRecord(SetRecord):
    kind = "nsset"


class KeysetRecord(SetRecord):
    kind = "keyset"


TYPES: dict[str, type[Record]] = {
    record.kind: record for record in (DomainRecord, ContactRecord, NssetRecord, KeysetRecord)
}


def name_of(element: Element, kind: str) -> str:
    return token(element).lower() if kind == "domain" else token(element).upper()


def _known(call: Call, kind: str, element: Element) -> str:
    """Anyone's will do."""
    if not call.state.exists(kind, name := name_of(element, kind)):
        raise Refusal(2306, f"There is no such {kind}", element)
    return name


def take(call: Call, record: Record, given: Element | None) -> None:
    """From a create, or the <chg> of an update."""
    if isinstance(record, ContactRecord):
        _take_contact(record, given)
    elif isinstance(record, SetRecord):
        record.level = token(one(given, "reportlevel")) or record.level
    elif isinstance(record, DomainRecord):
        ordered_children(given, _DOMAIN_ORDER.split())
        sets = record.extras.setdefault("sets", {})
        for element in (*every(given, "nsset"), *every(given, "keyset")):
            sets.pop(kind := local_name(element), None)
            sets |= {kind: _known(call, kind, element)} if token(element) else {}
        for element in every(given, "registrant"):
            record.registrant = _known(call, "contact", element)
        if not record.registrant:
            raise Refusal(2001, "A domain needs a registrant")
    for code in every(given, "authInfo"):
        if len(code):
            raise Refusal(2001, "An authInfo is plain text")
        record.code = token(code) or None


def _take_contact(contact: ContactRecord, given: Element | None) -> None:
    ordered_children(given, _CONTACT_ORDER.split())
    postal = contact.postal.setdefault("loc", {})
    for part in every(given, "postalInfo/*"):
        postal[local_name(part)] = [(local_name(line), token(line)) for line in part] or token(part)
    if not {"street", "pc"} <= dict(postal.get("addr", ())).keys():
        raise Refusal(2001, "An address needs a street and a postcode")
    for part in () if given is None else given:
        if (name := local_name(part)) in ("voice", "fax"):
            contact.phones[name] = [token(part), ""]
        elif name == "email":
            contact.email = token(part)
        elif name == "disclose":
            contact.disclose = {"flag": part.get("flag"), "fields": list(map(local_name, part))}
        elif name in ("vat", "ident", "notifyEmail"):
            contact.extras[name] = [token(part), attribute(part, "type")]


def change_lists(call: Call, record: Record, gone: Element | None, new: Element | None) -> None:
    if isinstance(record, DomainRecord):
        admins = _changed(call, [name for _, name in record.contacts], "admin", gone, new)
        record.contacts = [["admin", name] for name in admins]
    if not isinstance(record, SetRecord):
        return
    record.tech = _changed(call, record.tech, "tech", gone, new)
    for element in (*every(gone, "name"), *every(gone, "dnskey")):
        if record.members.pop(_member(element), None) is None:
            raise Refusal(2306, "The set does not have this", element)
    for element in (*every(new, "ns"), *every(new, "dnskey")):
        if (member := _member(element)) in record.members:
            raise Refusal(2306, "The set has this already", element)
        record.members[member] = list(map(token, every(element, "addr")))
    if not record.tech or len(record.members) < (2 if record.kind == "nsset" else 1):
        raise Refusal(2306, "A set needs a technical contact, and two name servers or a key")
    if len(record.members) > _MOST_MEMBERS:
        raise Refusal(2306, f"A set holds at most {_MOST_MEMBERS} name servers or keys")


def _member(element: Element) -> str:
    if local_name(element) == "dnskey":
        return " ".join(token(one(element, part)) for part in _KEY_PARTS)
    if not is_host_name(name := token(element[0] if len(element) else element).lower()):
        raise Refusal(2306, "Not a valid name", element)
    return name


def _changed(
    call: Call, held: list[str], tag: str, gone: Element | None, new: Element | None
) -> list[str]:
    for element in every(gone, tag):
        if (name := name_of(element, "contact")) not in held:
            raise Refusal(2306, "This contact is not assigned", element)
        held.remove(name)
    for element in every(new, tag):
        if (name := _known(call, "contact", element)) in held:
            raise Refusal(2306, "This contact is assigned already", element)
        held.append(name)
    return held


def details(record: Record) -> tuple[list[Element | None], list[Element | None]]:
    """What an info has before the registrar's ID, and what after the code."""
    xml = XML[record.kind]
    if isinstance(record, DomainRecord):
        sets = record.extras.get("sets", {})
        return [
            xml.maybe("registrant", record.registrant),
            *(xml.admin(name) for _, name in record.contacts),
            *(xml.maybe(kind, sets.get(kind)) for kind in ("nsset", "keyset")),
        ], []
    if isinstance(record, SetRecord):
        members = (
            xml.ns(xml.name(member), *map(xml.addr, addresses))
            if record.kind == "nsset"
            else xml.dnskey(*map(xml, _KEY_PARTS, member.split()))
            for member, addresses in record.members.items()
        )
        level = xml.reportlevel(record.level) if record.kind == "nsset" else None
        return [], [*members, *map(xml.tech, record.tech), level]
    assert isinstance(record, ContactRecord)
    postal, shown = record.postal["loc"], record.disclose
    address = xml.addr(*(xml(tag, line) for tag, line in postal["addr"]))
    numbers = ((tag, *record.extras.get(tag, ("", ""))) for tag in ("vat", "ident", "notifyEmail"))
    return [
        xml.postalInfo(xml.name(postal["name"]), xml.maybe("org", postal.get("org")), address),
        *(xml.maybe(tag, record.phones.get(tag, [""])[0]) for tag in ("voice", "fax")),
        xml.email(record.email),
    ], [
        xml.disclose(*map(xml, shown["fields"]), flag=shown["flag"]) if shown else None,
        *(xml(tag, text, type=kind or None) for tag, text, kind in numbers if text),
    ]
