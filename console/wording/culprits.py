"""Which field an error is about, as far as it names an element or a value."""

import re
from collections.abc import Iterator

from console.epp.reader import Node
from console.epp.results import Code, Refused
from console.errors import ConsoleError, InputError
from console.i18n import tr
from console.records import dataclass
from console.wording.commands import describe_role

_SERVERS, _CODE = tr("Name servers"), tr("Transfer code")
# An element, with its mapping where that matters: the titles that its field has in the forms.
_TITLES = {
    "domain:name": (tr("Domain name"), tr("Name")),
    "host:name": (tr("Host name"), _SERVERS),
    "host:addr": (tr("IP addresses"), _SERVERS),
    "contact:id": (tr("Contact ID"), tr("Name")),
    "name": (tr("Name"),),
    **dict.fromkeys(("ns", "hostObj", "hostAttr", "hostName", "hostAddr"), (_SERVERS,)),
    **dict.fromkeys(("authInfo", "pw"), (_CODE,)),
    "period": (tr("Period"),),
    "curExpDate": (tr("Date to quote"),),
    "registrant": (describe_role("registrant"),),
    "org": (tr("Organisation"),),
    "street": (tr("Street"),),
    "city": (tr("City"),),
    "sp": (tr("Region"),),
    "pc": (tr("Postcode"),),
    "cc": (tr("Country"),),
    "voice": (tr("Telephone"),),
    "fax": (tr("Fax"),),
    "email": (tr("E-mail"),),
}
_MAPPING = re.compile(r"\b(domain|host|contact)\b")
_ELEMENT_IN_TEXT = re.compile(r"\b(domain|host|contact)(?::\w+)*:(\w+)|<(\w+)>")
_QUOTED = re.compile(r"[\"'“‘]([^\"'”’]{2,})[\"'”’]")
# A plain word in a sentence is no value, though someone may have typed it into a field.
_VALUE_IN_TEXT = re.compile(r"\+?\w+(?:[-.@:+]+\w+)+|\b[^\W\d]+\d\w*")


@dataclass(frozen=True)
class Clue:
    titles: tuple[str, ...] = ()
    value: str = ""
    namespace: str = ""


def named_elements(error: ConsoleError) -> list[Clue]:
    """The surest first."""
    if isinstance(error, InputError):  # as the schemas object
        return [Clue(_titles("", name)) for name in re.findall(r"Element '(\w+)'", error.message)]
    if not isinstance(error, Refused) or not error.is_about_object:
        return []
    results = error.response.results
    clues = [clue for result in results for node in result.values for clue in _clues_in(node)]
    if error.code == Code.BAD_CODE:
        clues.insert(0, Clue((_CODE,)))
    return clues + [
        Clue(_titles(mapping, name or bare))
        for mapping, name, bare in _ELEMENT_IN_TEXT.findall(error.response.explanation())
    ]


def mentioned_values(error: ConsoleError) -> list[str]:
    if isinstance(error, Refused):
        text = error.response.explanation() if error.is_about_object else ""
    else:
        text = error.message if isinstance(error, InputError) else ""
    return [*_QUOTED.findall(text), *_VALUE_IN_TEXT.findall(text)]


def _clues_in(node: Node) -> Iterator[Clue]:
    for child in node.children:
        yield from _clues_in(child)
    mapping = _MAPPING.search(node.namespace)
    titles = _titles(mapping[1], node.name) if mapping else ()
    if node.name == "contact" and (role := node.attributes.get("type")):
        titles = (describe_role(role),)
    yield Clue(titles, node.text or "", node.namespace)


def _titles(mapping: str, name: str) -> tuple[str, ...]:
    return _TITLES.get(f"{mapping}:{name}") or _TITLES.get(name, ())
