"""Hiding passwords, transfer codes and tokens before a frame is kept or shown.

This works on text, not on a tree: the frame stays exactly as it was sent, and one that is not
well-formed, or too large to parse, is masked too.
"""

from bisect import bisect_left
from collections.abc import Iterable

from console.epp.escapes import CDATA_END, CDATA_START, Section, sections_in
from console.epp.masking.by_name import Find, find_by_name
from console.epp.masking.by_value import find_by_value
from console.epp.masking.vocabulary import Secrecy
from console.records import dataclass

MASK = "********"
_LONGEST_TAG = 500
_CODES_FIRST = {Secrecy.AUTH_INFO: 0, Secrecy.PASSWORD: 1}


@dataclass(frozen=True, repr=False)
class Masked:
    text: str
    secrets: tuple[str, ...]  # the codes and passwords that were hidden, an authInfo's first
    personal: tuple[str, ...] = ()  # people's numbers and papers that were hidden
    holders: tuple[str, ...] = ()  # the start tag before each of `secrets`

    @property
    def hidden(self) -> tuple[str, ...]:
        return self.secrets + self.personal


def mask(text: str, echoes: Iterable[str] = ()) -> Masked:
    """`echoes` are secrets from elsewhere, such as the command's, which this text may quote."""
    sections = sections_in(text)
    finds = _outermost(find_by_name(text, sections))
    ranked = sorted(finds, key=lambda find: _CODES_FIRST.get(find.secrecy, len(_CODES_FIRST)))
    codes = [find for find in ranked if find.secrecy is not Secrecy.PERSONAL]
    secrets = tuple(find.value for find in codes)
    holders = tuple(text[max(find.start - _LONGEST_TAG, 0) : find.start] for find in codes)
    personal = tuple(find.value for find in ranked if find.secrecy is Secrecy.PERSONAL)
    named = [(find.start, find.end) for find in finds]
    known = (*echoes, *secrets, *personal)
    quoted = find_by_value(text, sections, known, {start for start, _ in named}) if known else []
    return Masked(
        _without(text, sections, named + quoted),
        secrets,
        personal,
        tuple(before.rpartition("<")[2] for before in holders),
    )


def _outermost(finds: list[Find]) -> list[Find]:
    kept: list[Find] = []
    for find in finds:
        if not kept or find.end > kept[-1].end:
            kept.append(find)
    return kept


def _without(text: str, sections: list[Section], spans: list[tuple[int, int]]) -> str:
    merged: list[list[int]] = []
    for start, end in sorted(spans):
        if merged and start < merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], end)
        else:
            merged.append([start, end])
    cdata = [section for section in sections if section.is_cdata]
    parts, position = [], 0
    for start, end in merged:
        # A secret may begin outside CDATA and end in it, or the other way round.
        starts_in, ends_in = _is_in(cdata, start), _is_in(cdata, end)
        mark = "" if starts_in == ends_in else CDATA_END if starts_in else CDATA_START
        parts += [text[position:start], MASK, mark]
        position = end
    return "".join([*parts, text[position:]])


def _is_in(sections: list[Section], position: int) -> bool:
    index = bisect_left(sections, (position,))
    return index > 0 and position < sections[index - 1].end
