"""A frame of 2001, reshaped as today's EPP would have it."""

from lxml import etree

from console.epp.builder import BUILDERS, epp
from console.epp.document import Element
from console.epp.namespaces import DRAFT_EPP, EPP, STANDARD_OF_DRAFT, Kind, split_tag

# The draft's codes that mean something else today, or nothing.
_MEANINGS = {"1302": "1000", "2006": "2005", "2501": "2500"}
_FORMS = {"ascii": "int", "i15d": "loc"}


def modernise(root: Element) -> Element:
    """`root` itself, unless it is in the 2001 dialect."""
    if split_tag(root.tag)[0] != DRAFT_EPP:
        return root
    modern = _copy(root)
    for response in modern.iterfind(f"{{{EPP}}}response"):
        _move_roid(response)
        _move_message(response)
    for menu in modern.iterfind(f"{{{EPP}}}greeting/{{{EPP}}}svcMenu"):
        for group in menu.iterfind(f"{{{EPP}}}extension"):
            group.tag = f"{{{EPP}}}svcExtension"
            for service in group:
                service.tag = f"{{{EPP}}}extURI"
    return modern


def _copy(element: Element) -> Element:
    namespace, name = split_tag(element.tag)
    if name == "svc":
        return epp("objURI", namespace)
    standard = STANDARD_OF_DRAFT.get(namespace, namespace)
    attributes = dict(element.items())
    if standard != namespace:
        name = _modern_name(element, name, attributes)
    copy = etree.Element(f"{{{standard}}}{name}" if standard else name, attributes)
    copy.text, copy.tail = element.text, element.tail
    copy.extend(map(_copy, element))
    kind = next((kind for kind in Kind if kind.namespace == standard), None)
    if kind and name == "cd" and "x" in attributes:
        available = attributes["x"].strip() == "-"
        copy.append(BUILDERS[kind](kind.key, copy.text, avail=str(int(available))))
        copy.text = None
    return copy


def _modern_name(element: Element, name: str, attributes: dict[str, str]) -> str:
    parent = element.getparent()
    if name == "result" and (meaning := _MEANINGS.get(attributes.get("code", "").strip())):
        attributes["means"] = meaning
    if name in _FORMS:
        attributes["type"] = _FORMS[name]
        return "postalInfo"
    if name == "transfer" and parent is not None and split_tag(parent.tag)[1] == "resData":
        return "trnData"  # a notice that only names the object
    return "extension" if name == "unspec" else name


def _move_roid(response: Element) -> None:
    roid, info = response.find(f"{{{EPP}}}roid"), response.find(f"{{{EPP}}}resData/{{*}}infData")
    if roid is not None and info is not None:
        info.append(roid)


def _move_message(response: Element) -> None:
    """A queued message's id and text stand in the result."""
    message = response.find(f"{{{EPP}}}result/{{{EPP}}}msg[@id]")
    if message is None:
        return
    if (queue := response.find(f"{{{EPP}}}msgQ")) is None:
        response.append(queue := epp("msgQ"))
    queue.set("id", message.get("id", ""))
    if response.find(f"{{{EPP}}}result[@code='1301']") is not None:
        queue.append(epp("msg", message.text))
