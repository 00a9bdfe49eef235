""".au eligibility (auext-1.2), and the change of registrant (audomain-1.1)."""

from dataclasses import replace
from datetime import date, datetime

from console.epp.builder import Builder
from console.epp.command import ExtensionCommand
from console.epp.document import Element
from console.epp.domain import Domain
from console.epp.extending import Extension, Verb
from console.epp.reader import Reader
from console.epp.response import ExtensionData, Response
from console.epp.values import Period
from console.i18n import tr
from console.records import dataclass

URI = "urn:X-au:params:xml:ns:auext-1.2"
DOMAIN_URI = "urn:X-au:params:xml:ns:audomain-1.1"
_xml, _domain_xml = Builder(URI, "auext"), Builder(DOMAIN_URI, "audomain")


@dataclass(frozen=True)
class Identifier:
    type: str  # "ABN"
    value: str


@dataclass(frozen=True, kw_only=True)
class Eligibility(ExtensionData):
    type = "au.eligibility"
    title = tr(".au eligibility")
    registrant_name: str
    eligibility_type: str
    policy_reason: int | None
    registrant_id: Identifier | None = None
    eligibility_name: str | None = None
    eligibility_id: Identifier | None = None

    def properties(self, xml: Builder) -> Element:
        def identifier(tag: str, given: Identifier | None) -> Element | None:
            return xml(tag, given.value, type=given.type) if given else None

        return xml(
            "auProperties",
            xml("registrantName", self.registrant_name),
            identifier("registrantID", self.registrant_id),
            xml("eligibilityType", self.eligibility_type),
            xml.optional("eligibilityName", self.eligibility_name),
            identifier("eligibilityID", self.eligibility_id),
            xml("policyReason", str(self.policy_reason)),
        )

    def facts(self) -> list[tuple[str, str]]:
        def identifier(given: Identifier | None) -> str:
            return f"{given.type} {given.value}" if given else ""

        return [
            (tr("Registrant"), self.registrant_name),
            (tr("Registrant's ID"), identifier(self.registrant_id)),
            (tr("Eligible as"), self.eligibility_type),
            (tr("Eligibility name"), self.eligibility_name or ""),
            (tr("Eligibility ID"), identifier(self.eligibility_id)),
            (tr("Policy reason"), str(self.policy_reason or "")),
        ]


@dataclass(frozen=True)
class SetEligibility:
    """On a create; with an explanation, on an update, where it replaces the whole block."""

    eligibility: Eligibility
    explanation: str | None = None

    def element(self) -> Element:
        tag = "create" if self.explanation is None else "update"
        explanation = _xml.optional("explanation", self.explanation)
        return _xml(tag, self.eligibility.properties(_xml), explanation)


@dataclass(frozen=True)
class RegistrantTransfer(ExtensionCommand):
    wrapper = _xml
    name: str
    current_expiry: date
    period: Period | None
    eligibility: Eligibility
    explanation: str

    def verb(self) -> Element:
        xml = _domain_xml
        body = xml(
            "registrantTransfer",
            xml("name", self.name),
            xml("curExpDate", self.current_expiry.isoformat()),
            self.period.element(xml) if self.period else None,
            self.eligibility.properties(xml),
            xml("explanation", self.explanation),
        )
        return _xml("registrantTransfer", body)


@dataclass(frozen=True, kw_only=True)
class RegistrantTransferred(ExtensionData):
    type = "domain.registrant_transfer"
    name: str
    expires: datetime | None


def _read_eligibility(parent: Reader) -> Eligibility:
    data = parent.child("auProperties")

    def identifier(tag: str) -> Identifier | None:
        given = data.child(tag)
        return Identifier(given.attribute("type") or "", given.text() or "") if given else None

    return Eligibility(
        registrant_name=data.text("registrantName") or "",
        registrant_id=identifier("registrantID"),
        eligibility_type=data.text("eligibilityType") or "",
        eligibility_name=data.text("eligibilityName"),
        eligibility_id=identifier("eligibilityID"),
        policy_reason=data.number("policyReason"),
    )


def _is_shown(sent: Reader, info: Response) -> bool:
    held = info.find(Eligibility)
    return held is not None and replace(held, unknown=()) == _read_eligibility(sent)


def _has_new_registrant(body: Reader, info: Response | None) -> bool | None:
    if info is None:
        return None
    if not _is_shown(body, info):
        return False
    quoted, expires = body.time("curExpDate"), info.require(Domain).expires
    return True if quoted and expires and quoted.date() != expires.date() else None


EXTENSION = Extension(
    (URI, DOMAIN_URI),
    {
        "infData": _read_eligibility,
        "rtrnData": lambda data: RegistrantTransferred(
            name=data.text("name") or "", expires=data.time("exDate")
        ),
    },
    also_reads=("urn:X-au:params:xml:ns:auext-1.1", "urn:X-au:params:xml:ns:audomain-1.0"),
    verbs={
        "registrantTransfer": Verb(
            tr("Change the registrant of {name}"), _has_new_registrant, billable=True
        )
    },
    evidence=lambda sent, info: {Eligibility.title: _is_shown(sent, info)},
    templates=(
        RegistrantTransfer(
            "name.example",
            date(2030, 1, 31),
            Period(2),
            Eligibility(registrant_name="Name", eligibility_type="Company", policy_reason=1),
            "Explanation",
        ),
    ),
)
