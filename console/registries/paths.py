"""Places in a frame, such as `ext:create/contact[@type=tech]`. One path both finds and builds."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

from lxml import etree

from console.i18n import tr
from console.records import dataclass

Element: TypeAlias = etree._Element

_NAME = r"[A-Za-z_][\w.-]*"
_STEP = re.compile(rf"(?:({_NAME}):)?({_NAME}|\*)((?:\[(?:\.|@?{_NAME})=[^\]]*\])*)")
_TEST = re.compile(r"\[([^=]+)=([^\]]*)\]")
_BETWEEN_STEPS = re.compile(r"/(?![^\[]*\])")
_VERSION = re.compile(r"-(\d{1,4}(?:\.\d{1,4})*)(?:\.xsd)?$")
_TRUTHS = {"1": "true", "0": "false"}


def stem_of(uri: str) -> str:
    """A namespace without its version."""
    return _VERSION.sub("", uri)


def version_of(uri: str) -> tuple[int, ...]:
    found = _VERSION.search(uri)
    return tuple(map(int, found[1].split("."))) if found else ()


def namespace_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[0][1:]


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def text_of(element: Element) -> str:
    return " ".join((element.text or "").split())


def is_alike(one: str, other: str) -> bool:
    """XML Schema has two spellings of each truth, and registries change the case of codes."""
    return _TRUTHS.get(one, one).casefold() == _TRUTHS.get(other, other).casefold()


@dataclass(frozen=True)
class Step:
    prefix: str  # none: built in its parent's namespace, and found in any
    stems: frozenset[str]
    name: str
    tests: tuple[tuple[str, str], ...]  # "@attribute", "child" or ".", each with its text

    def fits(self, element: Element) -> bool:
        return (
            self.name in (name_of(element), "*")
            and (not self.prefix or stem_of(namespace_of(element)) in self.stems)
            and all(is_alike(_tested(element, what), text) for what, text in self.tests)
        )

    def add_to(self, parent: Element, uris: Mapping[str, str]) -> Element:
        uri = uris[self.prefix] if self.prefix else namespace_of(parent)
        nsmap = {self.prefix: uri} if self.prefix else None
        element = etree.SubElement(parent, f"{{{uri}}}{self.name}", nsmap=nsmap)
        for what, text in self.tests:
            if what == ".":
                element.text = text
            elif what.startswith("@"):
                element.set(what[1:], text)
            else:
                etree.SubElement(element, f"{{{uri}}}{what}").text = text
        return element


def _tested(element: Element, what: str) -> str:
    if what.startswith("@"):
        return element.get(what[1:], "").strip()
    inner = element if what == "." else element.find(f"{{*}}{what}")
    return "" if inner is None else text_of(inner)


@dataclass(frozen=True)
class Path:
    steps: tuple[Step, ...] = ()
    attribute: str = ""
    is_from_root: bool = False
    others: tuple["Path", ...] = ()  # where a value is also looked for

    @classmethod
    def parse(cls, text: str, stems: Mapping[str, frozenset[str]]) -> "Path":
        """Raises ValueError, in words for the description's author."""
        first, *others = (cls._parse_one(part.strip(), stems) for part in text.split("|"))
        return replace(first, others=tuple(others))

    @classmethod
    def _parse_one(cls, text: str, stems: Mapping[str, frozenset[str]]) -> "Path":
        parts = [] if text == "." else _BETWEEN_STEPS.split(text.removeprefix("/"))
        attribute = parts.pop()[1:] if parts and re.fullmatch(f"@{_NAME}", parts[-1]) else ""
        steps = []
        for part in parts:
            if not (found := _STEP.fullmatch(part)):
                raise ValueError(tr("“{step}” is no step of a path", step=part))
            prefix, tests = found[1] or "", tuple(_TEST.findall(found[3]))
            if prefix and prefix not in stems:
                raise ValueError(tr("[namespaces] has no prefix “{prefix}”", prefix=prefix))
            steps.append(Step(prefix, stems.get(prefix, frozenset()), found[2], tests))
        return cls(tuple(steps), attribute, text.startswith("/"))

    @property
    def prefixes(self) -> set[str]:
        return {step.prefix for step in self.steps if step.prefix}

    def below(self, base: "Path") -> "Path":
        if self.is_from_root:
            return self
        others = tuple(other.below(base) for other in self.others)
        return Path((*base.steps, *self.steps), self.attribute, base.is_from_root, others)

    def elements(self, start: Element) -> list[Element]:
        found = [start]
        for step in self.steps:
            found = [child for parent in found for child in parent if step.fits(child)]
        return found

    def texts(self, start: Element) -> list[tuple[Element, str]]:
        """Each with the element that holds it."""
        own = [
            (
                element,
                element.get(self.attribute, "").strip() if self.attribute else text_of(element),
            )
            for element in self.elements(start)
            if not self.attribute or self.attribute in element.attrib
        ]
        return own + [found for other in self.others for found in other.texts(start)]

    def reach(self, start: Element, uris: Mapping[str, str]) -> Element:
        """Its element, made as far as it is missing."""
        for step in self.steps:
            known = next((child for child in reversed(start) if step.fits(child)), None)
            start = step.add_to(start, uris) if known is None else known
        return start

    def add(self, start: Element, uris: Mapping[str, str]) -> Element:
        """A new element, unless an empty one is there already, as an attribute leaves it."""
        element = self.reach(start, uris)
        parent = element.getparent()
        if (element.text or len(element)) and parent is not None:
            return self.steps[-1].add_to(parent, uris)
        return element

    def write(self, start: Element, uris: Mapping[str, str], text: str) -> None:
        if self.attribute:
            self.reach(start, uris).set(self.attribute, text)
        else:
            self.add(start, uris).text = text or None
