"""References, CDATA and comments, in text that no parser has read and none may accept."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property, lru_cache
from html.entities import html5
from typing import NamedTuple

CDATA_START, CDATA_END = "<![CDATA[", "]]>"
REFERENCE = re.compile(r"&(?:#[0-9]{1,32}|#[xX][0-9a-fA-F]{1,32}|[A-Za-z][A-Za-z0-9]{1,31});")
_ESCAPE = re.compile(rf"{REFERENCE.pattern}|<!\[CDATA\[|\]\]>")
_SECTION_START = re.compile(r"<!(?:\[CDATA\[|--)")
_SECTION_ENDS = {CDATA_START: CDATA_END, "<!--": "-->"}
_MOST_ESCAPINGS = 4


class Section(NamedTuple):
    """CDATA or a comment: what looks like markup in it is text."""

    start: int
    end: int
    is_cdata: bool

    @property
    def inside(self) -> slice:
        return slice(self.start + len(CDATA_START if self.is_cdata else "<!--"), self.end - 3)


def sections_in(text: str) -> list[Section]:
    """One that never ends is damage, and no section."""
    sections: list[Section] = []
    endless: set[str] = set()
    position = 0
    while found := _SECTION_START.search(text, position):
        position, closer = found.end(), _SECTION_ENDS[found[0]]
        if closer in endless or (end := text.find(closer, position)) < 0:
            endless.add(closer)
        else:
            position = end + len(closer)
            sections.append(Section(found.start(), position, closer == CDATA_END))
    return sections


def blanked(text: str, sections: list[Section]) -> str:
    """`text` with spaces in place of its sections, so that every position stays."""
    parts, position = [], 0
    for start, end, _ in sections:
        parts += [text[position:start], " " * (end - start)]
        position = end
    return "".join([*parts, text[position:]])


def character_data(content: str) -> str:
    """What a parser would read in the content of an element."""
    parts, position = [], 0
    for section in sections_in(content):
        parts.append(unescape(content[position : section.start]))
        parts.append(content[section.inside] if section.is_cdata else "")
        position = section.end
    return "".join([*parts, unescape(content[position:])])


def unescape(text: str) -> str:
    """One round of XML's and HTML's own references. A document's entities are never expanded."""
    if "&" not in text:
        return text
    plain = REFERENCE.sub(lambda found: _meaning(found[0]), text)
    # Java writes a character beyond U+FFFF as two references.
    return plain.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


@lru_cache(maxsize=1024)
def _meaning(escape: str) -> str:
    if not escape.startswith("&"):
        return ""
    if escape[1] != "#":
        return html5.get(escape[1:], escape)
    number = int(escape[3:-1], 16) if escape[2] in "xX" else int(escape[2:-1])
    return chr(number) if 0 < number <= 0x10FFFF else " "


class Layer:
    """A text after some rounds of unescaping, which knows where each character came from."""

    def __init__(self, text: str, source: "Layer | None" = None) -> None:
        self.text = text
        self._source = source

    def origin(self, start: int, end: int) -> tuple[int, int]:
        if self._source is None:
            return start, end
        return self._source.origin(self._came_from(start)[0], self._came_from(end - 1)[1])

    def _came_from(self, position: int) -> tuple[int, int]:
        starts, ends, source_starts, source_ends = self._escapes
        index = bisect_right(starts, position) - 1
        if position < ends[index]:
            return source_starts[index], source_ends[index]
        position += source_ends[index] - ends[index]
        return position, position + 1

    @cached_property
    def _escapes(self) -> tuple["array[int]", ...]:
        assert self._source is not None
        columns = starts, ends, source_starts, source_ends = [array("i", [0]) for _ in range(4)]
        for found in _ESCAPE.finditer(self._source.text):
            if (meaning := _meaning(found[0])) != found[0]:
                starts.append(ends[-1] + found.start() - source_ends[-1])
                ends.append(starts[-1] + len(meaning))
                source_starts.append(found.start())
                source_ends.append(found.end())
        return tuple(columns)


def layers_of(text: str) -> Iterator[Layer]:
    """`text`, and then what each round of unescaping makes of it."""
    yield (layer := Layer(text))
    for _ in range(_MOST_ESCAPINGS):
        if "&" not in layer.text and CDATA_START not in layer.text:
            return
        plainer = _ESCAPE.sub(lambda found: _meaning(found[0]), layer.text)
        if plainer == layer.text:
            return
        yield (layer := Layer(plainer, layer))
