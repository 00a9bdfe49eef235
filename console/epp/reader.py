"""Reading a tree by namespace and local name, while noting what nobody read."""

import re
from collections.abc import Callable, Sequence
from dataclasses import field
from datetime import UTC, datetime
from decimal import Decimal
from typing import TypeVar

from console.epp.document import Element
from console.epp.namespaces import EPP, split_tag
from console.i18n import tr
from console.records import dataclass

T = TypeVar("T")


@dataclass(frozen=True)
class Node:
    """An element that the console does not know, kept whole."""

    name: str
    namespace: str
    attributes: dict[str, str]
    text: str | None
    children: tuple["Node", ...]

    @classmethod
    def of(cls, element: Element, *, deep: bool = True) -> "Node":
        namespace, name = split_tag(element.tag)
        attributes = {
            local: value
            for key, value in element.items()
            if (local := split_tag(key)[1]) != "schemaLocation"
        }
        children = tuple(map(cls.of, element)) if deep else ()
        return cls(name, namespace, attributes, _own_text(element), children)

    def words(self) -> str:
        """All the text in and below this node."""
        return " ".join(filter(None, [self.text, *(child.words() for child in self.children)]))


RARE = {"rare": True}  # as a field's metadata: `decode` prints it only where it has a value


@dataclass
class _Progress:
    entered: set[Element] = field(default_factory=set)
    text_read: set[Element] = field(default_factory=set)
    reported: set[Element] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)


class Reader:
    """One element. A missing one is falsy and has nothing, so lookups can be chained."""

    __slots__ = ("_by_name", "_element", "_progress", "name", "namespace")

    def __init__(self, element: Element | None, progress: _Progress | None = None) -> None:
        self._element = element
        self._progress = progress = progress or _Progress()
        self._by_name: dict[str, list[Element]] | None = None
        if element is None:
            self.namespace = self.name = ""
        else:
            self.namespace, self.name = split_tag(element.tag)
            progress.entered.add(element)

    def __bool__(self) -> bool:
        return self._element is not None

    @property
    def warnings(self) -> list[str]:
        return self._progress.warnings

    def child(self, name: str) -> "Reader":
        found = self._find(name)
        return Reader(found[0] if found else None, self._progress)

    def children(self, name: str | None = None) -> list["Reader"]:
        """The children called `name`, or all of them."""
        if self._element is None:
            return []
        found = self._find(name) if name else self._element
        return [Reader(element, self._progress) for element in found]

    def text(self, name: str | None = None) -> str | None:
        """The text of this element or of its child `name`, with white space folded."""
        if name and (found := self._find(name)):
            self._progress.entered.add(element := found[0])
        elif name or self._element is None:
            return None
        else:
            element = self._element
        self._progress.text_read.add(element)
        return _own_text(element)

    def texts(self, name: str) -> tuple[str, ...]:
        return tuple(text for child in self.children(name) if (text := child.text()))

    def attribute(self, name: str) -> str | None:
        return None if self._element is None else self._element.get(name, "").strip() or None

    def flag(self, name: str) -> bool:
        return (self.attribute(name) or "").lower() in ("1", "true")

    def time(self, name: str) -> datetime | None:
        """A date or time in the zone it was written in."""
        return self.child(name).value(read_time) if self._find(name) else None

    def number(self, name: str) -> int | None:
        return self.child(name).value(read_count)

    def value(self, convert: Callable[[str], T | None]) -> T | None:
        """This element's text, converted. Text that will not convert stays unread."""
        if not (text := self.text()):
            return None
        value = convert(text)
        if value is None and self._element is not None:
            self._progress.text_read.discard(self._element)
            self.warnings.append(tr("{name} cannot be read: {text}", name=self.name, text=text))
        return value

    @property
    def element(self) -> Element:
        assert self._element is not None
        return self._element

    def node(self) -> Node:
        """This element whole, for what has no typed value."""
        assert self._element is not None
        self._progress.reported.add(self._element)
        return Node.of(self._element)

    def unread(self) -> tuple[Node, ...]:
        """Whatever no lookup has touched here and no earlier call has returned."""
        return () if self._element is None else tuple(self._unread(self._element))

    def _unread(self, element: Element) -> list[Node]:
        progress = self._progress
        if element in progress.reported:
            return []
        progress.reported.add(element)
        if element not in progress.entered:
            return [Node.of(element)]
        stray_text = element not in progress.text_read and _own_text(element)
        nodes = [Node.of(element, deep=False)] if stray_text else []
        for child in element:
            if len(child) or child not in progress.text_read:
                nodes += self._unread(child)
        return nodes

    def _find(self, name: str) -> Sequence[Element]:
        if self._by_name is None:
            self._by_name = {} if self._element is None else self._index(self._element)
        return self._by_name.get(name, ())

    def _index(self, element: Element) -> dict[str, list[Element]]:
        """A server that forgets a prefix leaves the child in EPP's namespace, or in none."""
        groups: dict[str, dict[str, list[Element]]] = {"": {}, EPP: {}, self.namespace: {}}
        for child in element:
            namespace, name = split_tag(child.tag)
            if namespace in groups:
                groups[namespace].setdefault(name, []).append(child)
        return groups[""] | groups[EPP] | groups[self.namespace]


def read_count(text: str | None) -> int | None:
    return int(text) if text and text.isdecimal() and len(text) < 19 else None


def read_amount(text: str) -> Decimal | None:
    return Decimal(text) if re.fullmatch(r"[+-]?(\d{1,15}(\.\d{0,8})?|\.\d{1,8})", text) else None


def read_time(text: str) -> datetime | None:
    """Registries write any number of fraction digits, any zone or none, or no time at all."""
    if text[10:11] != "T" or text[-1] != "Z":
        text = re.sub(r"^(\d{4}-\d\d-\d\d)(Z|[+-]\d\d:?\d\d)$", r"\1T00:00:00\2", text.upper())
        text = re.sub(r" ?(UTC|GMT)$", "Z", text)
    try:
        moment = datetime.fromisoformat(text)
        moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
        moment.astimezone(UTC)  # overflows at the very ends of the calendar
    except (ValueError, OverflowError):
        return None
    return moment


def _own_text(element: Element) -> str | None:
    text = element.text or ""
    if len(element):
        text = " ".join([text, *(child.tail or "" for child in element)])
    return " ".join(text.split()) or None
