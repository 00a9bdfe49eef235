"""Commands and answers that are alike for domains, hosts and contacts."""

from dataclasses import field
from datetime import datetime
from typing import Any, ClassVar

from console.epp.builder import BUILDERS, Content, epp
from console.epp.command import Action, Command
from console.epp.document import Element
from console.epp.namespaces import Kind
from console.epp.reader import RARE, Node, Reader
from console.epp.response import Response
from console.epp.values import Status, read_statuses
from console.records import dataclass


def object_verb(verb: str, kind: Kind, name: str, *content: Content) -> Element:
    """<verb><kind:verb> with the object's name first, as nearly every command is built."""
    xml = BUILDERS[kind]
    return epp(verb, xml(verb, xml(kind.key, name), content))


@dataclass(frozen=True, kw_only=True)
class ObjectData:
    """One child of <resData>."""

    answers: ClassVar[str]
    kind: Kind
    unknown: tuple[Node, ...] = ()
    tree: Node | None = field(default=None, metadata=RARE)  # as sent, if in a registry's own way


@dataclass(frozen=True, kw_only=True)
class ObjectInfo(ObjectData):
    answers = "info"
    name: str
    roid: str | None = None
    statuses: tuple[Status, ...] = ()
    sponsor: str | None = None
    created_by: str | None = None
    created: datetime | None = None
    updated_by: str | None = None
    updated: datetime | None = None
    transferred: datetime | None = None

    @property
    def status_codes(self) -> frozenset[str]:
        return frozenset(status.code for status in self.statuses)


def read_common_info(kind: Kind, data: Reader) -> dict[str, Any]:
    return {
        "kind": kind,
        "name": data.text(kind.key) or "",
        "roid": data.text("roid"),
        "statuses": read_statuses(data),
        "sponsor": data.text("clID"),
        "created_by": data.text("crID"),
        "created": data.time("crDate"),
        "updated_by": data.text("upID"),
        "updated": data.time("upDate"),
        "transferred": data.time("trDate"),
    }


@dataclass(frozen=True)
class Availability:
    name: str
    available: bool
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class Checked(ObjectData):
    answers = "check"
    results: tuple[Availability, ...]


def read_checked(kind: Kind, data: Reader) -> Checked:
    results = []
    for item in data.children("cd"):
        name = item.child(kind.key) or next(iter(item.children()), item)
        results.append(Availability(name.text() or "", name.flag("avail"), item.text("reason")))
    return Checked(kind=kind, results=tuple(results))


@dataclass(frozen=True, kw_only=True)
class Created(ObjectData):
    answers = "create"
    name: str
    created: datetime | None
    expires: datetime | None


def read_created(kind: Kind, data: Reader) -> Created:
    name = data.text(kind.key) or ""
    return Created(kind=kind, name=name, created=data.time("crDate"), expires=data.time("exDate"))


@dataclass(frozen=True, kw_only=True)
class Decision(ObjectData):
    """How an action that was answered with 1001 ended."""

    answers = "pending"
    name: str
    approved: bool
    client_trid: str | None
    server_trid: str | None
    decided: datetime | None


def read_decision(kind: Kind, data: Reader) -> Decision:
    name, ids = data.child(kind.key), data.child("paTRID")
    return Decision(
        kind=kind,
        name=name.text() or "",
        approved=name.flag("paResult"),
        client_trid=ids.text("clTRID"),
        server_trid=ids.text("svTRID"),
        decided=data.time("paDate"),
    )


@dataclass(frozen=True)
class Check(Command[tuple[Availability, ...]]):
    kind: Kind
    names: tuple[str, ...]

    def verb(self) -> Element:
        xml = BUILDERS[self.kind]
        return epp("check", xml("check", (xml(self.kind.key, name) for name in self.names)))

    def read(self, response: Response) -> tuple[Availability, ...]:
        return response.require(Checked).results


@dataclass(frozen=True)
class Delete(Action):
    kind: Kind
    name: str

    def verb(self) -> Element:
        return object_verb("delete", self.kind, self.name)
