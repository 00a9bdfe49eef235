"""What can be had from a reply that the parser will not take."""

import re
from html import escape

from console.epp.escapes import REFERENCE, blanked, character_data, sections_in, unescape
from console.epp.reader import read_count
from console.epp.response import Queue, Result

_PREFIX = r"(?:[\w.-]{1,64}:)?"
_IDS_START = re.compile(rf"<{_PREFIX}trID[\s>]")
_LOOSE_MARK = re.compile(rf"(?:{REFERENCE.pattern}){{1,64}}|&|<(?![^\W\d]|[/!?])")
_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_DECLARATION = re.compile(r"""<!ENTITY[^"'<>]{0,300}(?:"[^"]*"|'[^']*')""")
_LONGEST_TEXT = 10_000  # the frame itself has the rest


def repaired(text: str) -> str:
    """Without the slips of servers that paste text into XML: characters that XML forbids, raw or
    as references, HTML's entities, and a bare & or <."""

    def mended(part: str) -> str:
        return _LOOSE_MARK.sub(lambda found: escape(unescape(found[0])), part)

    parts, position = [], 0
    for start, end, _ in sections_in(text):
        parts += [mended(text[position:start]), text[start:end]]
        position = end
    return _CONTROL_CHARACTER.sub(" ", "".join([*parts, mended(text[position:])]))


class Envelope:
    """The result, the ids and the queue's head, found by searching."""

    def __init__(self, text: str) -> None:
        self._text = text
        # Neither a comment nor an entity may pass for the message's id.
        markup = blanked(text, sections_in(text))
        self._markup = _DECLARATION.sub(lambda found: " " * len(found[0]), markup)

    def result(self) -> Result | None:
        tag = self._tag("result")
        code = read_count(_attribute(tag, "code"))
        if tag is None or code is None or not 1000 <= code <= 9999:
            return None
        return Result(code, self._text_after(self._tag("msg", tag.end())))

    def transaction_id(self, name: str) -> str | None:
        """From the last trID: a message may hold a whole earlier response."""
        start = len(self._markup)
        while (found := self._markup.rfind("trID", 0, start)) >= 0:
            start = max(self._markup.rfind("<", 0, found), 0)
            if _IDS_START.match(self._markup, start):
                return self._text_after(self._tag(name, start))
        return self._text_after(self._tag(name))

    def queue(self) -> Queue | None:
        queue = self._tag("msgQ")
        count = read_count(_attribute(queue, "count"))
        if queue and (message_id := _attribute(queue, "id")):
            message = None if queue[0].endswith("/>") else self._tag("msg", queue.end())
            return Queue(message_id, count, self._text_after(message))
        message = self._tag("msg")  # the 2001 dialect
        message_id = _attribute(message, "id")
        return Queue(message_id, count, self._text_after(message)) if message_id else None

    def _tag(self, name: str, start: int = 0) -> re.Match[str] | None:
        pattern = re.compile(rf"<{_PREFIX}{name}(?![\w.:-])[^<>]{{0,2000}}>?")
        return pattern.search(self._markup, start)

    def _text_after(self, tag: re.Match[str] | None) -> str | None:
        if (
            tag is None
            or not tag[0].endswith(">")
            or (end := self._markup.find("<", tag.end())) < 0
        ):
            return None
        text = character_data(self._text[tag.end() : end])
        words = " ".join(_CONTROL_CHARACTER.sub(" ", text[:_LONGEST_TEXT]).split())
        return (f"{words}…" if len(text) > _LONGEST_TEXT else words) or None


def _attribute(tag: re.Match[str] | None, name: str) -> str | None:
    found = re.search(rf"""\s{name}\s*=\s*(["'])(.*?)\1""", tag[0]) if tag else None
    return unescape(found[2]).strip() if found else None
