"""Hiding passwords, transfer codes and tokens before a frame is kept or shown.

This works on text, not on a tree: the frame stays exactly as it was sent, and one that is not
well-formed is masked too. Wherever the markup leaves a doubt, more is hidden.
"""

import html
import re
from collections.abc import Iterable
from dataclasses import dataclass

MASK = "********"

_NAMES = "pw|newPW|authInfo|allocationToken"
_PREFIX = r"(?:[^\s<>:/]{1,64}:)?"
# An atomic group, since "*+" matches wrongly in early releases of Python 3.11, such as Debian 12's.
_ATTRIBUTES = r"""(?>(?:\s+[\w:.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*"""
_SECRET_TAG = re.compile(
    rf"<(?P<closing>/?){_PREFIX}(?P<name>{_NAMES})(?![\w.:-])(?:{_ATTRIBUTES}(?P<empty>/?)>)?",
    re.IGNORECASE,
)
_CDATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)
_WRAPPED = re.compile(
    rf"(\s*<{_PREFIX}(pw|ext){_ATTRIBUTES}>)(.*)(</{_PREFIX}\2\s*>\s*)", re.DOTALL
)
_NO_SECRET = re.compile(rf"\s*(?:<{_PREFIX}(?:pw|null){_ATTRIBUTES}/>\s*)?")
_RESULT = re.compile(rf"<{_PREFIX}result\b.*?(?:</{_PREFIX}result\s*>|\Z)", re.DOTALL)
_REFUSAL = re.compile(
    rf"""<{_PREFIX}result\s+code\s*=\s*["']2.*?(?:<{_PREFIX}trID\b|\Z)""", re.DOTALL
)
_EXT_START = re.compile(rf"<{_PREFIX}ext\b")
_TAG = re.compile(r"(<[^<>]*>)")
_QUOTED = re.compile(r""""[^"]*"|'[^']*'""")
_SHORTEST_ECHO = 5  # longer than a result code


@dataclass(frozen=True, repr=False)
class Masked:
    text: str
    secrets: tuple[str, ...]  # what was hidden, in order


def mask(text: str, echoes: Iterable[str] = ()) -> Masked:
    """Mask by element. `echoes` are the command's secrets, which a refusal may quote as prose."""
    parts: list[str] = []
    secrets: list[str] = []
    position = 0
    while tag := _SECRET_TAG.search(text, position):
        before = text[position : tag.start()]
        if tag["closing"]:
            # Its start tag is damaged, so the secret is whatever precedes this end tag.
            foreign = _EXT_START.search(before)
            parts += [
                before[: foreign.start() if foreign else max(before.rfind("<"), 0)],
                MASK,
                tag[0],
            ]
            position = tag.end()
        elif tag["empty"]:
            parts += [before, tag[0]]
            position = tag.end()
        else:
            position = _content_end(text, tag)
            parts += [before, tag[0], _hide(text[tag.end() : position], secrets)]
            if end_tag := _SECRET_TAG.match(text, position):
                parts.append(end_tag[0])
                position = end_tag.end()
    masked = "".join([*parts, text[position:]])
    quotable = [echo for echo in echoes if len(echo) >= _SHORTEST_ECHO]
    if quotable:
        # Not in a success's data: a code such as "example" would garble it.
        for prose in (_RESULT, _REFUSAL):
            masked = prose.sub(lambda found: _hide_echoes(found[0], quotable), masked)
    return Masked(masked, tuple(secrets))


def _content_end(text: str, start_tag: re.Match[str]) -> int:
    """Where the element's content ends; the end of the text if it never does."""
    ends = re.compile(
        r"<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)"
        rf"|(</{_PREFIX}{start_tag['name']}\s*>)",
        re.DOTALL | re.IGNORECASE,
    )
    return next((end.start() for end in ends.finditer(text, start_tag.end()) if end[1]), len(text))


def _hide(content: str, secrets: list[str]) -> str:
    opening = closing = ""
    if wrapped := _WRAPPED.fullmatch(content):
        opening, _, content, closing = wrapped.groups()
    if not _NO_SECRET.fullmatch(content):
        secrets.append(_character_data(content).strip())
        content = MASK
    return opening + content + closing


def _character_data(content: str) -> str:
    pieces = _CDATA.split(content)
    pieces[::2] = [
        re.sub(r"&(?:#\w{1,8}|amp|lt|gt|quot|apos);", lambda found: html.unescape(found[0]), piece)
        for piece in pieces[::2]
    ]
    return "".join(pieces)


def _hide_echoes(result: str, echoes: list[str]) -> str:
    pieces = _TAG.split(_CDATA.sub(lambda found: html.escape(found[1], quote=False), result))
    for index in range(0, len(pieces), 2):
        prose = hidden = _character_data(pieces[index])
        for echo in sorted(echoes, key=len, reverse=True):
            hidden = hidden.replace(echo, MASK)
        if hidden != prose:
            pieces[index] = html.escape(hidden, quote=False)
    for index in range(1, len(pieces), 2):
        pieces[index] = _QUOTED.sub(
            lambda value: f'"{MASK}"' if _character_data(value[0][1:-1]) in echoes else value[0],
            pieces[index],
        )
    joined = "".join(pieces)
    return joined if joined.count(MASK) > result.count(MASK) else result
