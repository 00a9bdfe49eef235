"""Reading a domain's info without parsing it, where it has the shape of one that was parsed.

Two replies have one shape if they differ only in plain fields, each a single word that is taken as
it stands. Where those fields go is not written down here: it is learnt by masking and parsing a
probe, and must then give the real reply too. Whatever fits no shape is masked and parsed as ever.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import is_dataclass
from datetime import datetime, timedelta
from operator import itemgetter
from typing import Any, NamedTuple

from console.epp.document import Element, parse
from console.epp.domain import Domain
from console.epp.extending import PlainField, extension_of
from console.epp.masking import MASK, Masked, mask
from console.epp.masking.by_value import may_quote
from console.epp.namespaces import EPP, KIND_OF_NAMESPACE, Kind, split_tag
from console.epp.reader import Node, read_count, read_time
from console.epp.reply import read_reply
from console.epp.response import Response

_WORD = "[!-%'-;=?-~]+"  # printable ASCII, less what XML reads as markup
_FIELD = re.compile(f">({_WORD})(?=</)")
_TEXTS = "name roid registrant contact hostObj hostName hostAddr host clID crID upID"
_OF_DOMAIN: dict[str, PlainField] = {
    **dict.fromkeys(_TEXTS.split(), str),
    **dict.fromkeys(("crDate", "exDate", "upDate", "trDate"), read_time),
}
_OF_ENVELOPE: dict[str, PlainField] = {"clTRID": str, "svTRID": str}
_LONGEST, _MOST_REMEMBERED = 16_384, 2000

_Maker = Callable[[Sequence[Any]], Any]


class _Layout(NamedTuple):
    """Of the words between one markup, by their places."""

    plain: dict[int, PlainField]
    secret: list[int]
    fixed: list[int]


class Shapes:
    def __init__(self) -> None:
        self._seen: set[int] = set()
        self._known: dict[tuple[str, ...], tuple[_Layout, dict[Hashable, _Maker | None]]] = {}

    def learn(self, frame: str, response: Response) -> None:
        """`frame` is masked. Learning costs more than a reading, so it waits for a second one."""
        if not _is_ordinary(frame, response):
            return
        if len(self._seen) > _MOST_REMEMBERED:
            self._seen, self._known = set(), {}
        markup, words = _cut(frame)
        if markup not in self._known:
            if self._is_new(markup):
                return
            self._known[markup] = _layout_of(frame, words), {}
        layout, makers = self._known[markup]
        fixed = tuple(words[place] for place in layout.fixed)
        if fixed not in makers and not self._is_new((markup, fixed)):
            makers[fixed] = _learn(markup, words, layout, response)

    def read(self, text: str, echoes: Iterable[str]) -> tuple[Masked, Response] | None:
        """What masking and parsing would give."""
        markup, words = _cut(text)
        if (known := self._known.get(markup)) is None:
            return None
        layout, makers = known
        if (make := makers.get(tuple([words[place] for place in layout.fixed]))) is None:
            return None
        secrets = [*echoes, *(words[place] for place in layout.secret)]
        for place in layout.secret:
            words[place] = MASK
        masked, values = _joined(markup, words), _values(words, layout)
        if None in values or may_quote(masked, secrets):
            return None
        return Masked(masked, ()), make(values)

    def _is_new(self, thing: Hashable) -> bool:
        is_new = hash(thing) not in self._seen
        self._seen.add(hash(thing))
        return is_new


def _is_ordinary(frame: str, response: Response) -> bool:
    domain = response.find(Domain)
    is_plain = domain is not None and not (domain.unknown or domain.tree or response.warnings)
    return is_plain and len(frame) <= _LONGEST and "&" not in frame and "<!" not in frame


def _cut(text: str) -> tuple[tuple[str, ...], list[str]]:
    parts = _FIELD.split(text)
    return tuple(parts[::2]), parts[1::2]


def _joined(markup: Sequence[str], words: Sequence[str]) -> str:
    parts = [">"] * (3 * len(words) + 1)
    parts[::3], parts[2::3] = markup, words
    return "".join(parts)


def _values(words: list[str], layout: _Layout) -> list[object]:
    values: list[object] = list(words)
    for place, read in layout.plain.items():
        if read is not str:
            values[place] = read(words[place])
    return values


def _layout_of(frame: str, words: list[str]) -> _Layout:
    holders = [
        element
        for element in parse(frame).iter()
        if not len(element) and re.fullmatch(_WORD, element.text or "")
    ]
    if [element.text for element in holders] != words:
        holders = []
    plain = {at: read for at, element in enumerate(holders) if (read := _reader_of(element))}
    secret = [at for at, element in enumerate(holders) if split_tag(element.tag)[1] == "pw"]
    return _Layout(plain, secret, [at for at in range(len(words)) if at not in (*plain, *secret)])


def _reader_of(element: Element) -> PlainField | None:
    namespace, name = split_tag(element.tag)
    if KIND_OF_NAMESPACE.get(namespace) is Kind.DOMAIN:
        return _OF_DOMAIN.get(name)
    if namespace == EPP:
        return _OF_ENVELOPE.get(name)
    extension = extension_of(namespace)
    return extension.plain_fields.get(name) if extension else None


def _learn(
    markup: Sequence[str], words: list[str], layout: _Layout, response: Response
) -> _Maker | None:
    marks = [_mark(layout.plain[at], at) if at in layout.plain else w for at, w in enumerate(words)]
    codes = [f"Code-{at}" if at in layout.secret else mark for at, mark in enumerate(marks)]
    probe = mask(_joined(markup, codes))
    if probe.text != _joined(markup, marks):
        return None
    values, found = _values(marks, layout), set[int]()
    make = _maker(read_reply(probe), {values[place]: place for place in layout.plain}, found)
    is_whole = make and found == layout.plain.keys() and make(_values(words, layout)) == response
    return make if is_whole else None


def _mark(read: PlainField, place: int) -> str:
    """A word that no other field has."""
    if read is read_time:
        return (datetime.min + timedelta(days=place + 2)).isoformat()  # noqa: DTZ901
    return str(900_000_000 + place) if read is read_count else f"Probe-{place}"


def _maker(model: Any, places: dict[object, int], found: set[int]) -> _Maker | None:
    """What makes a copy of `model` with values for its marks; None if it has no mark."""
    if isinstance(model, str | int | datetime) and model in places:
        found.add(place := places[model])
        return itemgetter(place)
    is_tuple = type(model) is tuple
    if not is_tuple and (not is_dataclass(model) or isinstance(model, Node)):
        return None
    parts = dict(enumerate(model)) if is_tuple else vars(model)
    varied = [(key, make) for key in parts if (make := _maker(parts[key], places, found))]
    if not varied:
        return None
    if is_tuple:
        makers = [dict(varied).get(at) or _constant(part) for at, part in parts.items()]
        return lambda values: tuple([make(values) for make in makers])
    kind: Any = type(model)

    def copy(values: Sequence[Any]) -> Any:
        made = object.__new__(kind)  # a frozen class's own constructor is several times slower
        own = made.__dict__
        own.update(parts)
        for key, make in varied:
            own[key] = make(values)
        return made

    return copy


def _constant(value: object) -> _Maker:
    return lambda values: value
