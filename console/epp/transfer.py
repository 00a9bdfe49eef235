"""The five transfer operations, for domains and contacts."""

from datetime import datetime
from typing import Literal

from console.epp.builder import BUILDERS
from console.epp.command import Action
from console.epp.document import Element
from console.epp.namespaces import Kind
from console.epp.objects import ObjectData, object_verb
from console.epp.reader import Reader
from console.epp.values import AuthInfo, Period
from console.records import dataclass

Operation = Literal["request", "query", "approve", "reject", "cancel"]


@dataclass(frozen=True, kw_only=True)
class TransferState(ObjectData):
    answers = "transfer"
    name: str
    status: str
    requester: str | None
    requested: datetime | None
    actor: str | None
    act_by: datetime | None  # once the transfer has ended, when it did
    expires: datetime | None

    @property
    def is_pending(self) -> bool:
        return self.status.lower() == "pending"

    @property
    def is_approved(self) -> bool:
        return self.status.lower().endswith("approved")

    @property
    def has_ended(self) -> bool:
        return self.status.lower().endswith(("approved", "rejected", "cancelled"))


def read_transfer(kind: Kind, data: Reader) -> TransferState:
    return TransferState(
        kind=kind,
        name=data.text(kind.key) or "",
        status=data.text("trStatus") or "",
        requester=data.text("reID"),
        requested=data.time("reDate"),
        actor=data.text("acID"),
        act_by=data.time("acDate"),
        expires=data.time("exDate"),
    )


@dataclass(frozen=True)
class Transfer(Action):
    kind: Kind
    name: str
    operation: Operation
    auth_info: AuthInfo | None = None
    period: Period | None = None

    def verb(self) -> Element:
        xml = BUILDERS[self.kind]
        verb = object_verb(
            "transfer",
            self.kind,
            self.name,
            self.period.element(xml) if self.period else None,
            self.auth_info.element(xml) if self.auth_info else None,
        )
        verb.set("op", self.operation)
        return verb
