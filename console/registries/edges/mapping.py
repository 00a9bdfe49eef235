"""Swapping a description's namespaces for those that they replace, and running its edge."""

from collections.abc import Callable, Mapping

from lxml import etree

from console.registries.edges import eis, fred, nask
from console.registries.edges.base import OWN, Edge
from console.registries.model import STANDARD_NAMESPACES, Description
from console.registries.paths import Element, name_of, namespace_of, stem_of

_EDGES = {"": Edge(), "fred": fred.EDGE, "nask": nask.EDGE, "eis": eis.EDGE}


def own_command(description: Description, uris: Mapping[str, str], root: Element) -> Element:
    """`root` is in the standard form, and is used up."""
    swaps = {STANDARD_NAMESPACES[key]: uris[own] for key, own in description.replaces.items()}
    if (body := _body_of(root)) is not None and namespace_of(body) in swaps:
        own = []
        for holder in root.findall("{*}command/{*}extension"):
            own += holder.findall(f"{{*}}{OWN}/*")
            holder[:] = [part for part in holder if name_of(part) != OWN]
            if not len(holder):
                root[0].remove(holder)
        _EDGES[description.edge].outward(body, own)
    return _copy(root, lambda uri: swaps.get(uri, uri))


def standard_command(description: Description, root: Element) -> Element:
    standard, body = _standard_copy(description, root), _body_of(root)
    if body is not None and (standard_body := _body_of(standard)) is not None:
        own = _lifted(description, standard_body, namespace_of(body))
        if own is not None:
            tag = f"{{{namespace_of(standard)}}}extension"
            holder = standard[0].find(tag)
            (etree.SubElement(standard[0], tag) if holder is None else holder).append(own)
    return standard


def standard_data(description: Description, part: Element) -> tuple[Element, Element | None]:
    """A part of a reply, and the fields that were inside it."""
    standard = _standard_copy(description, part)
    return standard, _lifted(description, standard, namespace_of(part))


def _standard_copy(description: Description, element: Element) -> Element:
    return _copy(element, lambda uri: description.standard_of.get(stem_of(uri), uri))


def _lifted(description: Description, body: Element, namespace: str) -> Element | None:
    if not (fields := _EDGES[description.edge].inward(body)):
        return None
    own = etree.Element(f"{{{namespace}}}{OWN}")
    own.extend(fields)
    return _copy(own, lambda uri: namespace)


def _body_of(root: Element) -> Element | None:
    return next((body for verb in root.findall("{*}command/*")[:1] for body in verb), None)


def _copy(element: Element, swap: Callable[[str], str], parent: Element | None = None) -> Element:
    uri = swap(namespace_of(element))
    tag, attributes = f"{{{uri}}}{name_of(element)}", dict(element.items())
    nsmap = {element.prefix: uri} if uri else None
    if parent is None:
        copy = etree.Element(tag, attributes, nsmap)
    else:
        copy = etree.SubElement(
            parent, tag, attributes, None if uri == namespace_of(parent) else nsmap
        )
        copy.tail = element.tail
    copy.text = element.text
    for child in element:
        _copy(child, swap, copy)
    return copy
