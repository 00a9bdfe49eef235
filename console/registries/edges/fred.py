"""FRED: no roles but admin, plain-text codes, one postal form, and fields inside the object."""

from lxml import etree

from console.registries.edges.base import Edge, drop, is_blank, rename
from console.registries.paths import Element, is_alike, name_of, namespace_of

_ROLES = {"admin": "admin", "tempcontact": "temporary"}  # by their element
_NUMBERS = ("vat", "ident", "notifyEmail")
_INLINE = (*_NUMBERS, "reportlevel")


def _outward(body: Element, own: list[Element]) -> None:
    for code in body.iter("{*}authInfo"):
        code.text = code.findtext("{*}pw")
        del code[:]
    if name_of(body) == "create":
        drop(body, "authInfo", is_blank)
    if name_of(body) == "transfer":
        drop(body, "period")
    for part in body.iter("{*}name", "{*}postalInfo", "{*}addr", "{*}voice", "{*}fax"):
        part.attrib.clear()
    elements = {role: name for name, role in _ROLES.items()}
    for contact in body.iter("{*}contact"):
        if name := elements.get(contact.get("type", "")):
            rename(contact, name)
            contact.attrib.clear()
    if name_of(body) == "create" and body.find("{*}disclose") is None and body.findall("{*}email"):
        etree.SubElement(body, _beside(body, "disclose"), flag="0")
    for disclose in body.iter("{*}disclose"):
        if is_alike(disclose.get("flag", ""), "false"):  # what it does not name is published
            disclose.extend(map(disclose.makeelement, (_beside(body, name) for name in _NUMBERS)))
    holder = body
    if own and name_of(body) == "update":
        change = body.find("{*}chg")
        holder = etree.SubElement(body, _beside(body, "chg")) if change is None else change
    holder.extend(own)


def _beside(body: Element, name: str) -> str:
    return f"{{{namespace_of(body)}}}{name}"


def _inward(body: Element) -> list[Element]:
    if name_of(body) in ("oldData", "newData"):  # the schema has no <infData> in them; frames do
        body[:] = body.findall("{*}infData/*") or list(body)
        rename(body, "infData")
    for answer in body.findall("{*}cd/{*}id[2]"):  # early versions put several into one
        etree.SubElement(body, _beside(body, "cd")).append(answer)
    for contact in body.iter(*(f"{{*}}{name}" for name in _ROLES)):
        contact.set("type", _ROLES[name_of(contact)])
        rename(contact, "contact")
    for disclose in body.iter("{*}disclose"):
        disclose[:] = [part for part in disclose if name_of(part) not in _NUMBERS]
    return [part for part in (*body, *body.iterfind("{*}chg/*")) if name_of(part) in _INLINE]


EDGE = Edge(_outward, _inward)
