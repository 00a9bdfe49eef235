"""Parsing XML text within limits that keep a faulty server from exhausting the console."""

import re
from typing import TypeAlias

from lxml import etree

from console.epp.framing import MAX_FRAME_BYTES
from console.errors import ProtocolError
from console.i18n import tr

Element: TypeAlias = etree._Element

MAX_DEPTH = 100
MAX_MARKUP = 200_000
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")
_DOCTYPE = re.compile(r"<!(?:DOCTYPE|ENTITY)", re.IGNORECASE)
_LITERAL_SECTION = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)", re.DOTALL)
_TOO_DEEP = etree.XPath("boolean(" + "/*" * (MAX_DEPTH + 1) + ")")
_PARSER = etree.XMLParser(
    resolve_entities=False,
    no_network=True,
    remove_comments=True,
    remove_pis=True,
    huge_tree=True,  # the limits are ours: the parser's own refuse a text of 10 MB
)


class MalformedXml(ProtocolError):
    def __init__(self, detail: str, line: int) -> None:
        super().__init__(tr("The XML is not well-formed: {detail}.", detail=detail))
        self.line = line


class BeyondLimits(ProtocolError):
    """The XML may be well-formed, but parsing it is not safe."""


def check_limits(text: str) -> None:
    """All but the depth, which only parsing shows."""
    if len(text) > MAX_FRAME_BYTES:
        raise BeyondLimits(tr("The XML is larger than 16 MiB."))
    if _DOCTYPE.search(text) and _DOCTYPE.search(_LITERAL_SECTION.sub("", text)):
        raise BeyondLimits(tr("The XML has a DOCTYPE or entities, which EPP never needs."))
    if text.count("<") + text.count("=") > MAX_MARKUP:
        raise BeyondLimits(
            tr("The XML has more than {limit:,} tags and attributes.", limit=MAX_MARKUP)
        )


def parse(text: str) -> Element:
    check_limits(text)
    # The text is decoded already, so its declaration goes; line numbers stay.
    body = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)
    try:
        root = etree.fromstring(body.encode("utf-8", "replace"), _PARSER)
    except etree.XMLSyntaxError as error:
        if "Excessive depth" in error.msg:
            raise _too_deep() from None
        raise MalformedXml(" ".join(error.msg.split()), error.lineno or 1) from None
    if text.count("<") > MAX_DEPTH and _TOO_DEEP(root):
        raise _too_deep()
    return root


def _too_deep() -> BeyondLimits:
    return BeyondLimits(tr("The XML is nested more than {limit} levels deep.", limit=MAX_DEPTH))


def serialise(root: Element) -> str:
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + etree.tostring(root, encoding="unicode")


def pretty(text: str) -> str:
    """`text` indented; as it is where it cannot be parsed."""
    try:
        root = parse(text)
    except ProtocolError:
        return text
    etree.indent(root, space="  ")
    return serialise(root)
