"""Finding secrets by the names of the elements and attributes that hold them."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from console.epp.escapes import Section, blanked, character_data, layers_of, unescape
from console.epp.masking.tags import Tag, read_tag
from console.epp.masking.vocabulary import (
    Secrecy,
    can_be_secret,
    declared_in,
    describes,
    hints_in,
    names_a_time,
    secrecy_of,
)

_SURE = (Secrecy.PASSWORD, Secrecy.AUTH_INFO, Secrecy.NAMED)
_LABELS = frozenset(("name", "key", "k", "id", "label", "param", "property"))
_VALUES = frozenset(("value", "val", "v", "content", "data"))
_REMARKS = frozenset(("msg", "message", "error", "warning", "reason", "event", "condition"))
_OPEN_ATTRIBUTES = frozenset(("xmlns", "schemaLocation", "roid", "type", "op", "lang"))
_COMPANY_NUMBERS = ("organizationNumber", "ico")
_END_TAG = re.compile(r"</([\w.:-]{1,200})\s*>")
_VALUE_FOLLOWS = re.compile(r"</[\w.:-]{1,200}>\s*(?=<(?:[\w.-]{1,64}:)?val(?:ue)?[\s>])")
_ENVELOPE = re.compile(
    r"</(?:[\w.-]{1,64}:)?(?:msg|msgQ|result|resData|extension)>|<(?:[\w.-]{1,64}:)?(?:tr|clTR)ID>"
)
_NULL = re.compile(r"\s*<(?:[\w.-]{1,64}:)?null\s*/>\s*")
_EXT_START = re.compile(r"[<:]ext[\s>]")
_ESCAPED_BRACKET = re.compile(r"&(?:amp;|#0*38;|#x0*26;){0,3}(?:lt|#0*60|#x0*3c);", re.IGNORECASE)
_SENTENCE_GOES_ON = re.compile(r"""[.,;:)"'”]?[ ]\w+[,.]?[ ]| ?(?:\.\.\.|…) ?\Z""")
_CUT_SHORT = re.compile(r"[A-Za-z0-9][!-~]{4,}(?=\0|\Z)|(?=[!-~]{0,30}\d)[A-Za-z0-9][!-~]{4,}")
_ENTITY = re.compile(r"""<!ENTITY\s+([\w.:-]{1,200})\s+(?:"([^"]*)"|'([^']*)')""")
_ENTITY_USE = re.compile(r"&([\w.:-]{1,200});")
_NEARBY = 500
_FENCE = "\0"  # stands for real markup, around text that may quote some


class Find(NamedTuple):
    start: int
    end: int
    value: str
    secrecy: Secrecy


def find_by_name(text: str, sections: list[Section]) -> list[Find]:
    """In the order of the text."""
    markup = blanked(text, sections)
    finds = _Scan(text, markup, is_quoted=False).run()
    quoted = _FENCE.join(text[section.inside] for section in sections)
    if "<" in quoted or _ESCAPED_BRACKET.search(text):
        finds += _in_quotations(_without_real_markup(text, markup, sections))
    if "<!ENTITY" in markup:
        finds += _in_entities(markup, finds)
    return sorted(finds, key=lambda find: find.start)


def _without_real_markup(text: str, markup: str, sections: list[Section]) -> str:
    fenced = markup.replace("<", _FENCE)
    parts, position = [], 0
    for section in sections:
        inside = section.inside
        parts += [fenced[position : section.start], _FENCE * (inside.start - section.start)]
        parts += [text[inside], _FENCE * (section.end - inside.stop)]
        position = section.end
    return "".join([*parts, fenced[position:]])


def _in_quotations(prose: str) -> Iterator[Find]:
    """A frame that is quoted in CDATA, in a comment or as escaped text."""
    for layer in layers_of(prose):
        for find in _Scan(layer.text, layer.text, is_quoted=True).run():
            yield Find(*layer.origin(find.start, find.end), find.value, find.secrecy)


def _in_entities(markup: str, finds: list[Find]) -> list[Find]:
    """A secret that is written as an entity stands in the DOCTYPE."""
    declared = {found[1]: found for found in _ENTITY.finditer(markup)}
    wanted = [name for name in declared if secrecy_of(name) in _SURE]
    wanted += [name for find in finds for name in _ENTITY_USE.findall(find.value)]
    more = []
    while wanted:
        if (found := declared.pop(wanted.pop(), None)) and (value := found[2] or found[3]):
            more.append(Find(*found.span(found.lastindex or 0), unescape(value), Secrecy.NAMED))
            wanted += _ENTITY_USE.findall(value)
    return more


class _Scan:
    """One pass, from hint to hint; inside a secret element, from tag to tag.

    Where real markup is damaged, more is hidden. Quoted markup may be a mere mention, so there
    a secret must look like one.
    """

    def __init__(self, text: str, markup: str, *, is_quoted: bool) -> None:
        self._text = text
        self._markup = markup
        self._is_quoted = is_quoted
        self._finds: list[Find] = []
        self._holder = Secrecy.NONE  # of the secret element that the scan is in
        self._holder_end = 0
        self._paired: set[int] = set()  # the end tags whose start tag was seen
        self._judged = 0  # nothing before this belongs to an end tag that lacks its start
        self._labelled = (-1, Secrecy.NONE)  # the <value> that follows a telling <key>
        self._fence = -1
        self._declared = declared_in(markup)

    def run(self) -> list[Find]:
        markup, position = self._markup, 0
        hints = hints_in(markup, self._declared)
        while (start := markup.find("<", position)) >= 0:
            if start >= self._holder_end and start > self._labelled[0]:
                if (index := bisect_left(hints, start)) == len(hints):
                    break
                start = markup.rfind("<", start, hints[index])
            position = max(self._visit(start), start + 1)
        return self._finds

    def _visit(self, start: int) -> int:
        """Returns where to go on."""
        tag = read_tag(self._markup, start)
        holder = self._holder if start < self._holder_end else Secrecy.NONE
        if tag is None or (holder is not Secrecy.NONE and not tag.is_intact):
            self._hide(start, self._text_end(start + 1), holder)
            return start
        if tag.closes:
            if start not in self._paired and holder is Secrecy.NONE:
                self._hide_before(tag)
            self._hide(tag.end, self._text_end(tag.end), holder)
            return tag.end
        secrecy = self._secrecy(tag)
        self._hide_attributes(tag, secrecy, holder)
        if tag.is_empty:
            self._hide(tag.end, self._text_end(tag.end), holder)
        elif secrecy in _SURE:
            return self._enter(tag, secrecy, holder)
        elif _is_part_of(holder, tag.name):
            self._hide(tag.end, self._text_end(tag.end), holder)
        elif self._markup.startswith(f"</{tag.written}", end := self._text_end(tag.end)):
            self._hide(tag.end, end, secrecy)
            self._note_label(tag, end)
        return tag.end

    def _secrecy(self, tag: Tag) -> Secrecy:
        if tag.start == self._labelled[0]:
            return self._labelled[1]
        secrecy = secrecy_of(tag.name)
        if secrecy not in _SURE:
            secrecy = self._declared.get(tag.name, secrecy)
        for name, start, end in tag.attributes:
            label = self._markup[start : min(end, start + 100)]
            if secrecy is Secrecy.PERSONAL and label in _COMPANY_NUMBERS:
                return Secrecy.NONE
            if (
                secrecy is not Secrecy.NONE or tag.name in _REMARKS
            ):  # these are about what they name
                continue
            if name.lower() in _LABELS:
                secrecy = _secrecy_of_label(label)
            elif name in ("type", "field") and _secrecy_of_label(label) in _SURE:
                secrecy = Secrecy.HINTED
        return secrecy

    def _note_label(self, tag: Tag, end: int) -> None:
        if tag.name.lower() in _LABELS and (gap := _VALUE_FOLLOWS.match(self._markup, end)):
            label = self._markup[tag.end : end].strip()[:100]
            self._labelled = (gap.end(), _secrecy_of_label(label))

    def _hide_attributes(self, tag: Tag, secrecy: Secrecy, holder: Secrecy) -> None:
        for name, start, end in tag.attributes:
            if name in _OPEN_ATTRIBUTES or self._markup.find(_FENCE, start, end) >= 0:
                continue
            own = self._declared.get(name) or secrecy_of(name)
            if own is Secrecy.NONE and name.lower() in _VALUES:
                own = holder if secrecy is Secrecy.NONE and not describes(tag.name) else secrecy
            elif (name == "code" and secrecy in _SURE) or (
                own is Secrecy.NONE and holder is Secrecy.AUTH_INFO and not describes(name)
            ):
                own = Secrecy.NAMED
            elif own in _SURE:
                own = Secrecy.NAMED  # authInfo="1" asks for a code
            self._hide(start, end, own)

    def _enter(self, tag: Tag, secrecy: Secrecy, holder: Secrecy) -> int:
        text_end, end = self._text_end(tag.end), self._end_of(tag)
        if self._is_mention(tag, text_end, end):
            return tag.end
        if end is not None:
            self._paired.add(end)
        elif self._is_quoted:
            if word := _CUT_SHORT.match(self._markup, tag.end, text_end):
                self._hide(*word.span(), secrecy)
            return tag.end
        elif holder is not Secrecy.NONE:
            end = self._holder_end
        else:
            envelope = _ENVELOPE.search(self._markup, tag.end)
            end = envelope.start() if envelope else len(self._markup)
        self._judged = max(self._judged, end)
        if secrecy is Secrecy.PASSWORD:
            if not _NULL.fullmatch(self._markup, tag.end, end):
                self._hide(tag.end, end, holder if holder is Secrecy.AUTH_INFO else secrecy)
            return end
        if holder is Secrecy.NONE:
            self._holder, self._holder_end = secrecy, end
        self._hide(tag.end, text_end, secrecy)
        return tag.end

    def _is_mention(self, tag: Tag, text_end: int, end: int | None) -> bool:
        """As in "from March <authInfo> is mandatory"."""
        if self._is_quoted:
            if end != text_end and len(self._markup[tag.end : text_end].split(maxsplit=2)) > 2:
                return True
            goes_on = _SENTENCE_GOES_ON.match(self._markup, tag.end, text_end)
            return bool(goes_on) and self._markup[tag.start - 1 : tag.start] != ">"
        if end == text_end or not tag.is_intact:
            return False
        follows_word = self._markup[max(tag.start - 80, 0) : tag.start].rstrip()[-1:].isalnum()
        return bool(_SENTENCE_GOES_ON.match(self._markup, tag.end, text_end)) or (
            follows_word and end is None and not self._markup[tag.end : text_end].strip(" .,;:!?")
        )

    def _hide_before(self, end_tag: Tag) -> None:
        """Its start tag is damaged, so the secret is whatever precedes it."""
        secrecy = secrecy_of(end_tag.name)
        if self._is_quoted or secrecy not in _SURE or end_tag.start < self._judged:
            return
        markup, floor, self._judged = self._markup, self._judged, end_tag.end
        start = max(markup.rfind("<", floor, end_tag.start), floor)
        if secrecy is Secrecy.AUTH_INFO and (ext := _EXT_START.search(markup, floor, start)):
            start = ext.end()
        elif (before := read_tag(markup, start)) and before.is_intact:
            start = before.end
            if markup[end_tag.start - 1] == " " and " " in markup[start : end_tag.start].strip():
                return  # a sentence that mentions the tag
        self._hide(start, end_tag.start, secrecy)

    def _end_of(self, tag: Tag) -> int | None:
        end = self._markup.find(f"</{tag.written}>", tag.end, tag.end + _NEARBY)
        if end < 0 or self._markup.find(f"</{tag.written}", tag.end, end) >= 0:
            ends = self._end_tags.get(tag.written, [])
            if (index := bisect_left(ends, tag.end)) == len(ends):
                return None
            end = ends[index]
        return None if self._is_quoted and end > self._fence_after(tag.end) else end

    @cached_property
    def _end_tags(self) -> dict[str, list[int]]:
        ends = defaultdict(list)
        for found in _END_TAG.finditer(self._markup):
            ends[found[1]].append(found.start())
        return ends

    def _fence_after(self, position: int) -> int:
        if self._fence < position:
            found = self._markup.find(_FENCE, position)
            self._fence = len(self._markup) if found < 0 else found
        return self._fence

    def _text_end(self, position: int) -> int:
        end = self._markup.find("<", position)
        end = len(self._markup) if end < 0 else end
        return min(end, self._fence_after(position)) if self._is_quoted else end

    def _hide(self, start: int, end: int, secrecy: Secrecy) -> None:
        if secrecy is not Secrecy.NONE:
            value = character_data(self._text[start:end]).strip()
            if can_be_secret(value, secrecy):
                self._finds.append(Find(start, end, value, secrecy))


def _is_part_of(holder: Secrecy, name: str) -> bool:
    if holder is Secrecy.AUTH_INFO:
        return not names_a_time(name)
    return holder is Secrecy.NAMED and secrecy_of(name) is Secrecy.NONE and not describes(name)


def _secrecy_of_label(label: str) -> Secrecy:
    # By its last part: "auth.token" is a label, and "token.example" a domain.
    secrecy = secrecy_of(label.rpartition(".")[2])
    return Secrecy.NAMED if secrecy is Secrecy.PASSWORD else secrecy
