"""Grace periods and restoring a deleted domain (RFC 3915), with Verisign's notice about it."""

from datetime import datetime

from console.epp.builder import BUILDERS, Builder, stamp
from console.epp.command import Action
from console.epp.document import Element
from console.epp.domain import Domain
from console.epp.extending import Extension, Verb
from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import object_verb
from console.epp.reader import Reader
from console.epp.response import ExtensionData, Response
from console.epp.values import Status
from console.i18n import day_text, tr
from console.records import dataclass

URI = "urn:ietf:params:xml:ns:rgp-1.0"
REDEMPTION, AWAITS_REPORT = "redemptionPeriod", "pendingRestore"
_xml = Builder(URI, "rgp")
_REFUND = tr("A deletion now is usually refunded.")
_STAGES = {
    "addPeriod": (tr("Just registered"), _REFUND),
    "renewPeriod": (tr("Just renewed"), _REFUND),
    "autoRenewPeriod": (tr("Auto-renewed"), _REFUND),
    "transferPeriod": (tr("Just transferred"), _REFUND),
    REDEMPTION: (tr("Redemption"), tr("It was deleted, and can still be restored.")),
    AWAITS_REPORT: (tr("Being restored"), tr("The registry waits for the restore report.")),
    "pendingDelete": (tr("To be purged"), tr("It can no longer be restored.")),
}


@dataclass(frozen=True, kw_only=True)
class Grace(ExtensionData):
    type = "rgp.status"
    title = tr("Life cycle")
    statuses: tuple[Status, ...]

    def stages(self) -> tuple[str, ...]:
        return tuple(status.code for status in self.statuses)

    def facts(self) -> list[tuple[str, str]]:
        stages = ((_STAGES.get(item.code, (item.code, "")), item.reason) for item in self.statuses)
        return [(name, f"{text} {reason or ''}".strip() or name) for (name, text), reason in stages]


@dataclass(frozen=True, kw_only=True)
class ReportDue(ExtensionData):
    type = "rgp.notice"
    name: str
    statuses: tuple[Status, ...]
    requested: datetime | None
    due: datetime | None

    def domain(self) -> str:
        return self.name

    def sentence(self, name: str) -> str:
        day = day_text(self.due) if self.due else tr("the registry's deadline")
        return tr(
            "The restore of {name} needs its report by {day}.", name=to_unicode(self.name), day=day
        )


@dataclass(frozen=True)
class Report:
    before: str
    after: str
    deleted: datetime
    restored: datetime
    reason: str
    statements: tuple[str, ...]
    other: str | None = None


@dataclass(frozen=True)
class _RestoreElement:
    report: Report | None

    def element(self) -> Element:
        if (report := self.report) is None:
            return _xml("update", _xml("restore", op="request"))
        body = _xml(
            "report",
            _xml("preData", report.before),
            _xml("postData", report.after),
            _xml("delTime", stamp(report.deleted)),
            _xml("resTime", stamp(report.restored)),
            _xml("resReason", report.reason),
            (_xml("statement", text) for text in report.statements),
            _xml.optional("other", report.other),
        )
        return _xml("update", _xml("restore", body, op="report"))


@dataclass(frozen=True)
class Restore(Action):
    priced_as = "restore"
    name: str

    @classmethod
    def of(cls, name: str, report: Report | None = None) -> "Restore":
        return cls(name, extensions=(_RestoreElement(report),))

    def verb(self) -> Element:
        # The one update that must have an empty part.
        return object_verb("update", Kind.DOMAIN, self.name, BUILDERS[Kind.DOMAIN]("chg"))


def _statuses(data: Reader) -> tuple[Status, ...]:
    return tuple(
        Status(item.attribute("s") or "", item.text()) for item in data.children("rgpStatus")
    )


def _read_notice(data: Reader) -> ReportDue:
    return ReportDue(
        name=data.text("name") or "",
        statuses=_statuses(data),
        requested=data.time("reqDate"),
        due=data.time("reportDueDate"),
    )


def _verb_of(sent: Reader) -> str | None:
    if restore := sent.child("restore"):
        return "restore-report" if restore.attribute("op") == "report" else "restore"
    return None


def _is_restored(body: Reader, info: Response | None) -> bool:
    return info is not None and "pendingDelete" not in info.require(Domain).status_codes


def _is_under_way(body: Reader, info: Response | None) -> bool:
    return info is not None and (_is_restored(body, info) or info.is_in_stage(AWAITS_REPORT))


EXTENSION = Extension(
    (URI, "http://www.verisign.com/epp/rgp-poll-1.0"),
    {
        **dict.fromkeys(("infData", "upData"), lambda data: Grace(statuses=_statuses(data))),
        "pollData": _read_notice,
    },
    verbs={
        "restore": Verb(tr("Restore {name}"), _is_under_way, billable=True),
        "restore-report": Verb(tr("Report on the restore of {name}"), _is_restored),
    },
    verb_of_update=_verb_of,
    templates=(Restore.of("name.example"),),
)
