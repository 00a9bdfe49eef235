"""Reading one tag, which may be damaged.

No pattern here repeats a group: that is how they stay linear, and early releases of Python 3.11,
such as Debian 12's, match possessive ones wrongly.
"""

import re
from typing import NamedTuple

_START = re.compile(r"<(/?)([\w.:-]{1,200})")
_ATTRIBUTE = re.compile(r"""\s+([\w.:-]{1,200})\s*=\s*(?:"([^"<]*)"|'([^'<]*)')""")
_DAMAGED_ATTRIBUTE = re.compile(
    r"""\s+([\w.:-]{1,200})\s*=\s*(?:"([^"]{0,200})|'([^']{0,200})|([^\s<>]{1,200}))"""
)
_END = re.compile(r"\s*(/?)>")


class Attribute(NamedTuple):
    name: str  # the local name; "xmlns" for any declaration of a namespace
    start: int  # of the value
    end: int


class Tag(NamedTuple):
    start: int
    end: int
    written: str  # with its prefix
    name: str
    attributes: list[Attribute]
    closes: bool
    is_empty: bool
    is_intact: bool


def read_tag(text: str, start: int) -> Tag | None:
    if not (opening := _START.match(text, start)):
        return None
    position, attributes = opening.end(), []
    while found := _ATTRIBUTE.match(text, position):
        attributes.append(_attribute(found))
        position = found.end()
    if end := _END.match(text, position):
        position = end.end()
    elif found := _DAMAGED_ATTRIBUTE.match(text, position):
        attributes.append(_attribute(found))
    name, closes, is_empty = opening[2].rpartition(":")[2], bool(opening[1]), bool(end and end[1])
    return Tag(start, position, opening[2], name, attributes, closes, is_empty, bool(end))


def _attribute(found: re.Match[str]) -> Attribute:
    name = "xmlns" if found[1].startswith("xmlns") else found[1].rpartition(":")[2]
    return Attribute(name, *found.span(found.lastindex or 0))
