"""A command of today's EPP, reshaped as the 2001 drafts want it."""

from lxml import etree

from console.epp.builder import Builder
from console.epp.document import Element
from console.epp.namespaces import DRAFT_EPP, EPP, STANDARD_OF_DRAFT, split_tag

_DRAFT_OF_STANDARD = {standard: draft for draft, standard in STANDARD_OF_DRAFT.items()}
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_FORMS = {"int": "ascii", "loc": "i15d"}
_epp = Builder(DRAFT_EPP)


def antiquate(root: Element) -> Element:
    (old,) = _convert(root, None)
    if (command := old.find(f"{{{DRAFT_EPP}}}command")) is not None:
        if (login := command.find(f"{{{DRAFT_EPP}}}login")) is not None:
            command.insert(0, _epp("creds", list(login)[:-1]))
        if command.find(f"{{{DRAFT_EPP}}}unspec") is None:
            command.insert(len(command) - 1, _epp("unspec"))
    return old


def _convert(element: Element, parent_namespace: str | None) -> list[Element]:
    namespace, name = split_tag(element.tag)
    if namespace not in _DRAFT_OF_STANDARD:
        return [element]
    if name in ("objURI", "extURI"):
        uri = element.text or ""
        return [_new(_DRAFT_OF_STANDARD.get(uri, uri), "svc", True)]
    draft = _DRAFT_OF_STANDARD[namespace]
    old = _new(draft, _old_name(element, name), namespace != parent_namespace)
    old.text = element.text
    if name == "authInfo":
        old.text = element[0].text
        old.attrib.update({"type": "pw", **dict(element[0].items())})
        return [old]
    dropped = "type" if name == "postalInfo" else "hosts"
    old.attrib.update({key: value for key, value in element.items() if key != dropped})
    children = list(element)
    if name == "info" and namespace != EPP:
        children = children[:1]  # the name alone: an info took no transfer code
    converted = [item for child in children for item in _convert(child, namespace)]
    if name == "ns":
        return converted
    # ascii before i15d; the sort is stable, so nothing else moves.
    forms = iter(
        sorted((item for item in converted if _is_form(item)), key=lambda item: str(item.tag))
    )
    old.extend([next(forms) if _is_form(item) else item for item in converted])
    return [old]


def _is_form(element: Element) -> bool:
    return split_tag(element.tag)[1] in _FORMS.values()


def _old_name(element: Element, name: str) -> str:
    if name == "postalInfo":
        return _FORMS[element.get("type", "int")]
    return {"hostObj": "ns", "extension": "unspec", "svcExtension": "unspec"}.get(name, name)


def _new(namespace: str, name: str, names_its_schema: bool) -> Element:
    short = namespace.rpartition(":")[2]
    prefix = None if namespace == DRAFT_EPP else short if short.isalpha() else "ext"
    element = etree.Element(f"{{{namespace}}}{name}", nsmap={prefix: namespace, "xsi": _XSI})
    if names_its_schema and namespace in STANDARD_OF_DRAFT:
        element.set(f"{{{_XSI}}}schemaLocation", f"{namespace} {short}.xsd")
    return element
