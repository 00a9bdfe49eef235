"""The parts of a reply that a description explains."""

import copy
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from lxml import etree

from console.epp.document import Element
from console.epp.domain import Domain, DomainContact, NameServer
from console.epp.masking import MASK
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.national.values import facts_of, read_values, shown
from console.epp.objects import ObjectInfo
from console.epp.reader import Node, read_amount, read_count
from console.epp.response import ExtensionData, Response
from console.epp.transfer import TransferState
from console.epp.values import Status
from console.i18n import tr
from console.records import dataclass
from console.registries.checking import BLANK
from console.registries.model import Case, Description, Field, Reply, Values, is_yes
from console.registries.paths import Path, text_of

_MOST_NAMES = 3
_LONGEST = 1000  # of a message's text, as far as names are looked for
_OPTIONAL = re.compile(r"\[([^\]]*)\]")


@dataclass(frozen=True)
class LateAnswer:
    """The result of an earlier command, delivered as a message."""

    code: int
    client_trid: str | None
    server_trid: str | None


@dataclass(frozen=True, kw_only=True)
class Described(ExtensionData):
    type: str
    title: str
    node: Node
    reply: Reply
    values: Values
    is_state: bool  # of the object that was read, and not news about it
    said: str  # the message's own text
    holds: tuple[object, ...] = ()  # standard data that it wraps
    late: LateAnswer | None = None
    before: object = None  # how the object that it holds was before a change

    @property
    def fields(self) -> list[Field]:
        return list(self.reply.fields.values())

    @property
    def case(self) -> Case:
        known = {**self.values, "text": [self.said]}
        return next((case for case in self.reply.cases.values() if case.when.holds(known)), Case())

    def facts(self) -> list[tuple[str, str]]:
        # An object's roles and flags stand among its contacts and statuses.
        apart = (
            item
            for item in self.fields
            if not (self.is_state and (item.role or item.kind == "status" or _is_plain_flag(item)))
        )
        return facts_of(apart, self.values)

    def lasting_facts(self) -> list[tuple[str, str]]:
        ours = (item for item in self.fields if item.on != ("info",) and not item.role)
        return facts_of(ours, self.values) if self.is_state else []

    def texts(self, kind: str) -> list[str]:
        found = (self.values.get(item.key, ()) for item in self.fields if item.kind == kind)
        return [text for texts in found for text in texts if text]

    def names(self, kind: Kind) -> list[str]:
        """The objects that it is about."""
        named = [] if self.is_state else self.texts(kind)
        patterns = (pattern for about, pattern in self.case.finds.items() if about == kind)
        named += (
            found[0] for item in patterns for found in re.finditer(item, self.said[:_LONGEST])
        )
        return list(dict.fromkeys(canonical(kind, name) for name in named))

    def sentence(self, name: str) -> str | None:
        blanks = {
            item.key: shown(item, self.values.get(item.key, ()), _MOST_NAMES).replace("\n", " · ")
            for item in self.fields
        } | {"text": self.said.rstrip(".")}
        templates = (self.case.sentence, self.reply.sentence)
        return next(filter(None, (_filled(template, blanks) for template in templates)), None)

    def snapshot(self) -> tuple[str, str | None] | None:
        return ("after", None) if self.before else None

    def credit(self) -> Decimal | None:
        found = (
            text for item in self.fields if item.is_credit for text in self.values.get(item.key, ())
        )
        return read_amount(next(found, ""))

    def words(self) -> str:
        return self.sentence("") or "; ".join(text for _, text in self.facts()) or self.node.words()

    def remarks_on(self, domain: str) -> list[str]:
        """What the answer to a check adds about one of its names."""
        rows = [(self.fields, self.values)] + [
            (list(item.fields.values()), row)
            for item in self.fields
            for row in (self.values.get(item.key, ()) if item.fields else ())
        ]
        return [
            f"{title}: {text}"
            for fields, row in rows
            if domain in (canonical(Kind.DOMAIN, name) for name in row.get("domain", ()))
            for title, text in facts_of(_telling(fields, row), row)
        ]


def _is_plain_flag(field: Field) -> bool:
    return bool(field.status) and field.kind == "flag" and field.on == ("info",)


def _telling(fields: list[Field], row: Values) -> Iterator[Field]:
    return (
        item for item in fields if item.key != "domain" and any(map(is_yes, row.get(item.key, ())))
    )


def _filled(template: str, blanks: dict[str, str]) -> str:
    """A part in square brackets goes if it lacks a value. So does the whole sentence."""

    def is_whole(text: str) -> bool:
        return all(blanks[name] for name in BLANK.findall(text))

    template = _OPTIONAL.sub(lambda part: part[1] if is_whole(part[1]) else "", template)
    if not is_whole(template):
        return ""
    return re.sub(r"(?<!\.)\.\.$", ".", BLANK.sub(lambda blank: blanks[blank[1]], template))


def describe_part(
    description: Description,
    element: Element,
    kind: Kind | None,
    said: str,
    read_part: Callable[[Element], object],
) -> Described | None:
    """`kind` is that of the object whose info the reply holds, if it holds one."""
    holder = _alone(element)
    for reply, is_state in _candidates(description, kind):
        starts = [found for found, _ in reply.at.texts(holder)]
        if not starts:
            continue
        used: set[Element] = set()
        values = read_values(reply.fields.values(), holder if is_state else starts[0], used)
        wrapped, late, before = (
            [found for found, _ in path.texts(starts[0])] if path else []
            for path in (reply.holds, reply.answers_late, reply.held_before)
        )
        used.update(inner for found in (*wrapped, *late, *before) for inner in found.iter())
        return Described(
            type=f"{description.key}.{reply.key}",
            title=reply.title,
            node=Node.of(element),
            reply=reply,
            values=values,
            is_state=is_state,
            said=said,
            holds=tuple(map(read_part, wrapped)),
            late=_late_answer(late[0]) if late else None,
            before=read_part(before[0]) if before else None,
            unknown=tuple(_unread(holder[0], used)),
        )
    return None


def _alone(element: Element) -> Element:
    """A copy under a parent of its own, from which a path can start."""
    holder = etree.Element("part")
    holder.append(copy.deepcopy(element))
    return holder


def _candidates(description: Description, kind: Kind | None) -> Iterator[tuple[Reply, bool]]:
    """Each with whether it is an object's state. Several objects may share one element."""
    yield from ((reply, True) for reply in _states(description, kind or ""))
    yield from ((reply, False) for reply in description.replies.values())
    for other in description.objects:
        yield from ((reply, True) for reply in _states(description, other))


def _states(description: Description, kind: str) -> Iterator[Reply]:
    by_root: dict[Path, dict[str, Field]] = {}
    for item in description.fields_of(kind, "info"):
        if item.path:
            by_root.setdefault(_root_of(item, description.objects[kind].info), {})[item.key] = item
    title = tr("At {registry}", registry=description.short_name)
    return (Reply(kind, at, title, fields) for at, fields in by_root.items())


def _root_of(field: Field, base: Path) -> Path:
    """The part that holds the field: its object's base, unless it has a path of its own."""
    assert field.path is not None
    is_below = base.steps and field.path.steps[: len(base.steps)] == base.steps
    return base if is_below else Path(field.path.steps[:1])


def _unread(element: Element, used: set[Element]) -> Iterator[Node]:
    for inner in element.iter():
        if inner not in used and not len(inner) and (node := Node.of(inner)).text:
            yield node


def _late_answer(response: Element) -> LateAnswer | None:
    def text(path: str) -> str | None:
        found = response.find(path)
        return None if found is None else text_of(found)

    result = response.find("{*}result")
    code = None if result is None else read_count(result.get("code"))
    return LateAnswer(code, text("{*}trID/{*}clTRID"), text("{*}trID/{*}svTRID")) if code else None


def described_parts(response: Response) -> list[Described]:
    return [part for part in (*response.data, *response.extensions) if isinstance(part, Described)]


def state_values(response: Response) -> dict[str, Any]:
    """What the registry's own fields hold, for the object that was read."""
    parts = (part for part in described_parts(response) if part.is_state)
    return {key: texts for part in parts for key, texts in part.values.items()}


def as_ordinary(response: Response) -> Response:
    """With what its own parts say put where the rest of the console looks for it."""
    details = response.queue.details if response.queue else ()
    inside = tuple(part for part in details if isinstance(part, Described))
    parts = (*described_parts(response), *inside)
    if not parts:
        return response
    data = (*response.data, *(_as_meant(held, part) for part in parts for held in part.holds))
    states = [part for part in parts if part.is_state]
    return replace(
        response,
        data=tuple(
            _completed(item, states) if isinstance(item, ObjectInfo) else item for item in data
        ),
        extensions=(*response.extensions, *inside),
    )


def _as_meant(held: object, part: Described) -> object:
    """Some messages tell of a transfer's end, and quote its state as it was at the start."""
    if isinstance(held, TransferState) and held.is_pending and part.case.transfer == "completed":
        return replace(held, status="serverApproved")
    return held


def _completed(info: ObjectInfo, parts: list[Described]) -> ObjectInfo:
    found = [
        (item, text)
        for part in parts
        for item in part.fields
        for text in part.values.get(item.key, ())
    ]
    codes = (text if item.kind == "status" else item.status for item, text in found if is_yes(text))
    more = [Status(code) for code in dict.fromkeys(codes) if code and code not in info.status_codes]
    info = replace(info, statuses=(*info.statuses, *more))
    if not isinstance(info, Domain):
        return info
    contacts = (DomainContact(item.role, text) for item, text in found if item.role)
    has_code = any(item.kind == "code" for item, _ in found)
    awaited = (text.split() for item, text in found if item.stands_in and text)
    return replace(
        info,
        nameservers=info.nameservers
        or tuple(NameServer(name, tuple(ips)) for name, *ips in awaited),
        contacts=(*info.contacts, *contacts),
        transfer_code=info.transfer_code or (MASK if has_code else None),
    )
