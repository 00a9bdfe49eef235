"""Finding known secrets wherever a frame repeats them, however they are escaped.

A secret may be an ordinary word, such as "example". Hiding that in an object's data would garble
the data, so the plainer a secret is, the fewer are the places where it counts as quoted.
"""

import json
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property
from urllib.parse import quote, quote_plus

from console.epp.escapes import Section, blanked, layers_of
from console.epp.masking.tags import Tag, read_tag

_SHORTEST, _LONGEST = 4, 65_536  # a longer one is an attached document, which no sentence quotes
_MOST_SEARCHES = 64  # further secrets are looked up word by word, which keeps the time linear
_PLACEHOLDER = re.compile(r"\*+|\[LOGIN-SECURITY\]")
_NEEDS_NO_ESCAPE = re.compile(r"[A-Za-z0-9_.~-]+")
_WORD = re.compile(r"""[^\s<>"']+""")
_ORDINARY = re.compile(r"[^\W\d_]{1,11}|\d{1,11}|.{1,4}")
_COULD_BE_DATA = re.compile(r"[a-z0-9 .@:+_-]+|[A-Z0-9 .@:+_-]+|[A-Za-z .@_-]+")
_WORD_GOES_ON = re.compile(r"[.@-]?\w")
_NEVER_ATTRIBUTES = frozenset(("xmlns", "schemaLocation"))
_KEYWORD_ATTRIBUTES = frozenset(("code", "id", "count", "s", "type", "op", "lang", "roid"))
_IDENTIFIERS = re.compile(r"id|roid|(?:cl|cr|up|re|ac)ID|registrant|contact|\w+Date|\w+URI")
_FIELDS = re.compile(
    r"name|host|hostObj|hostName|org|street|city|sp|pc|voice|fax|email|sv(?:TR)?ID|\w+Status"
    r"|domain|domain[nN]ame"
)
_PROSE_START = re.compile(r"<(?:[\w.-]{1,64}:)?(result|msgQ)\b[^<>]{0,500}(?<!/)>")
_REFUSAL = re.compile(r"""<(?:[\w.-]{1,64}:)?result\s+code\s*=\s*["']2""")


def find_by_value(
    text: str, sections: list[Section], secrets: Iterable[str], hidden: set[int]
) -> list[tuple[int, int]]:
    """`hidden` has the starts of what is hidden already."""
    spellings = {
        spelling: secret
        for secret in dict.fromkeys(secrets)
        if _SHORTEST <= len(secret) <= _LONGEST and not _PLACEHOLDER.fullmatch(secret)
        for spelling in _spellings(secret)
    }
    hits = {
        (*span, spellings[spelling])
        for layer in (layers_of(text) if spellings else ())
        for start, spelling in _occurrences(layer.text, spellings)
        if (span := layer.origin(start, start + len(spelling)))[0] not in hidden
    }
    places = _Places(text, sections)
    return [(start, end) for start, end, secret in sorted(hits) if places.quote(start, end, secret)]


def may_quote(text: str, secrets: Iterable[str]) -> bool:
    """Of a text that has no reference and no CDATA. If not, `find_by_value` finds nothing."""
    is_escaped = "%" in text or "\\" in text
    for secret in secrets:
        is_as_typed = not is_escaped and secret.isascii() and secret.split() == [secret]
        for spelling in (secret,) if is_as_typed else (secret, *_spellings(secret)):
            if len(spelling) >= _SHORTEST and spelling in text:
                return True
    return False


def _spellings(secret: str) -> list[str]:
    if _NEEDS_NO_ESCAPE.fullmatch(secret):
        return [secret]
    data = secret.encode(errors="replace")
    spellings = {secret, " ".join(secret.split()), quote(data, ""), quote_plus(data)}
    # A server may read our UTF-8 as Latin-1, or log it as JSON.
    spellings |= {data.decode("latin-1"), json.dumps(secret)[1:-1]}
    return sorted(spelling for spelling in spellings if len(spelling) >= _SHORTEST)


def _occurrences(text: str, spellings: dict[str, str]) -> Iterator[tuple[int, str]]:
    wanted = list(spellings)
    if len(wanted) > _MOST_SEARCHES:
        for word in _WORD.finditer(text):
            for spelling in (word[0], word[0].strip(".,;:!?()[]")):
                if spelling in spellings:
                    yield word.start() + word[0].index(spelling), spelling
    for spelling in wanted[:_MOST_SEARCHES]:
        start = text.find(spelling)
        while start >= 0:
            yield start, spelling
            start = text.find(spelling, start + len(spelling))


class _Places:
    """Asked in the order of the text, so that no part of it is read twice."""

    def __init__(self, text: str, sections: list[Section]) -> None:
        self._text = text
        self._sections = sections
        self._position = 0
        self._tag: Tag | None = None

    def quote(self, start: int, end: int, secret: str) -> bool:
        """Whether `secret` stands here as itself, and not by chance."""
        is_ordinary = bool(_ORDINARY.fullmatch(secret))
        if is_ordinary and self._is_part_of_word(start, end):
            return False
        tag = self._tag_before(start)
        in_prose = bool(bisect_right(self._prose, start) % 2)
        if tag and start < tag.end:
            index = bisect_right(tag.attributes, start, key=lambda attribute: attribute.start) - 1
            if index < 0 or end > tag.attributes[index].end:
                return False
            name = tag.attributes[index].name
            if name in _NEVER_ATTRIBUTES or (name, tag.name) in (
                ("code", "result"),
                ("id", "msgQ"),
            ):
                return False
            if name in _KEYWORD_ATTRIBUTES:
                return not _COULD_BE_DATA.fullmatch(secret)
            return in_prose or not is_ordinary or self._is_refusal
        name = tag.name if tag and not tag.closes and not tag.is_empty else ""
        if name in ("clTRID", "qDate"):
            return False
        if in_prose:
            return True
        if _IDENTIFIERS.fullmatch(name):
            return False
        if _FIELDS.fullmatch(name):
            return not _COULD_BE_DATA.fullmatch(secret)
        in_sentence = " " in self._text[start - 1 : start] + self._text[end : end + 1]
        return not is_ordinary or in_sentence or self._is_refusal

    def _is_part_of_word(self, start: int, end: int) -> bool:
        before = self._text[max(start - 2, 0) : start][::-1]
        return bool(_WORD_GOES_ON.match(before) or _WORD_GOES_ON.match(self._text, end))

    def _tag_before(self, position: int) -> Tag | None:
        start = self._markup.rfind("<", self._position, position + 1)
        self._position = position + 1
        if start >= 0:
            self._tag = read_tag(self._markup, start)
        return self._tag

    @cached_property
    def _markup(self) -> str:
        return blanked(self._text, self._sections)

    @cached_property
    def _is_refusal(self) -> bool:
        return bool(_REFUSAL.search(self._markup))

    @cached_property
    def _prose(self) -> list[int]:
        """Where results and messages start and end, by turns."""
        edges = [0, 0]
        while start := _PROSE_START.search(self._markup, edges[-1]):
            closer = re.compile(rf"</(?:[\w.-]{{1,64}}:)?{start[1]}\s*>")
            end = closer.search(self._markup, start.end())
            edges += [start.end(), end.start() if end else len(self._markup)]
        return edges
