"""Messages about changes that the registrar did not make (RFC 8590)."""

from datetime import datetime

from console.epp.extending import Extension
from console.epp.reader import Reader
from console.epp.response import ExtensionData
from console.i18n import day_text, tr
from console.records import dataclass

URI = "urn:ietf:params:xml:ns:changePoll-1.0"
_DEEDS = {
    "create": tr("{who} created {name}"),
    "delete": tr("{who} deleted {name}"),
    "autoDelete": tr("{who} deleted {name}"),
    "autoPurge": tr("{who} purged {name}"),
    "renew": tr("{who} renewed {name}"),
    "autoRenew": tr("{who} renewed {name}"),
    "restore": tr("{who} restored {name}"),
    "transfer": tr("{who} transferred {name}"),
}


@dataclass(frozen=True, kw_only=True)
class Change(ExtensionData):
    type = "change.notice"
    title = tr("The change")
    state: str  # whether the message's object is as it was "before" or "after"
    operation: str
    sub_operation: str | None
    time: datetime | None
    server_trid: str | None
    who: str | None
    case: str | None
    case_type: str | None
    reason: str | None

    def sentence(self, name: str) -> str:
        deed = _DEEDS.get(self.operation, tr("{who} changed {name}"))
        told = deed.format(who=self.who or tr("The registry"), name=name or tr("an object"))
        told += f": {self.reason.rstrip('.')}." if self.reason else "."
        return told + (" " + tr("This is how it was before.") if self.state == "before" else "")

    def snapshot(self) -> tuple[str, str | None]:
        return self.state, self.server_trid

    def facts(self) -> list[tuple[str, str]]:
        return [
            (tr("By"), self.who or ""),
            (tr("When"), day_text(self.time) if self.time else ""),
            (tr("Operation"), " ".join(filter(None, (self.operation, self.sub_operation)))),
            (tr("Reason"), self.reason or ""),
            (tr("Case"), " ".join(filter(None, (self.case_type, self.case)))),
        ]


def _read(data: Reader) -> Change:
    operation, case = data.child("operation"), data.child("caseId")
    return Change(
        state=data.attribute("state") or "after",
        operation=operation.text() or "",
        sub_operation=operation.attribute("op"),
        time=data.time("date"),
        server_trid=data.text("svTRID"),
        who=data.text("who"),
        case=case.text(),
        case_type=case.attribute("name") or case.attribute("type"),
        reason=data.text("reason"),
    )


EXTENSION = Extension((URI,), {"changeData": _read})
