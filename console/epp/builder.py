"""Building commands as trees, so that text is escaped once and by a real serializer."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import TypeAlias

from lxml import etree

from console.epp.document import Element
from console.epp.namespaces import EPP, Kind
from console.errors import InputError
from console.i18n import tr

Content: TypeAlias = "Element | str | Iterable[Content] | None"


class Builder:
    """Makes elements of one namespace. Content and attributes that are None are left out."""

    def __init__(self, namespace: str, prefix: str | None = None) -> None:
        self._namespace = namespace
        self._prefixes = {prefix: namespace}

    def __call__(self, tag: str, /, *content: Content, **attributes: str | None) -> Element:
        element = etree.Element(f"{{{self._namespace}}}{tag}", nsmap=self._prefixes)
        try:
            for key, value in attributes.items():
                if value is not None:
                    element.set(key, value)
            _fill(element, content)
        except ValueError:
            raise InputError(
                tr("The value for “{tag}” has a control character, which XML forbids.", tag=tag)
            ) from None
        return element

    def optional(self, tag: str, /, *content: Content, **attributes: str | None) -> Element | None:
        """The element, unless nothing was given to put in it. An empty string is something."""
        element = self(tag, *content, **attributes)
        return element if len(element) or element.text is not None else None


def stamp(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%S}.0Z"


def _fill(element: Element, content: Content) -> None:
    if isinstance(content, str):
        element.text = content
    elif isinstance(content, Element):
        element.append(content)
    elif content is not None:
        for item in content:
            _fill(element, item)


epp = Builder(EPP)
BUILDERS = {kind: Builder(kind.namespace, kind.value) for kind in Kind}
