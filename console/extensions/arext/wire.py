"""AusRegistry's domain commands: undelete, unrenew, policyDelete and policyUndelete."""

from datetime import date, datetime
from typing import Literal

from console.epp.builder import Builder, Content
from console.epp.command import ExtensionCommand
from console.epp.document import Element
from console.epp.domain import Domain
from console.epp.extending import Extension, Verb
from console.epp.reader import Reader
from console.epp.response import ExtensionData, Response
from console.i18n import tr
from console.records import dataclass

URI = "urn:X-ar:params:xml:ns:arext-1.0"
DOMAIN_URI = "urn:X-ar:params:xml:ns:ardomain-1.0"
MAX_REASON = 1000
_wrapper, _xml = Builder(URI, "arext"), Builder(DOMAIN_URI, "ardomain")


@dataclass(frozen=True)
class _DomainCommand(ExtensionCommand):
    wrapper = _wrapper
    name: str

    def _verb(self, tag: str, *content: Content) -> Element:
        return _wrapper(tag, _xml(tag, _xml("name", self.name), content))


@dataclass(frozen=True)
class Undelete(_DomainCommand):
    tag: Literal["undelete", "policyUndelete"] = "undelete"

    def verb(self) -> Element:
        return self._verb(self.tag)


@dataclass(frozen=True)
class PolicyDelete(_DomainCommand):
    reason: str

    def verb(self) -> Element:
        return self._verb("policyDelete", _xml("reason", self.reason))


@dataclass(frozen=True)
class Unrenew(_DomainCommand):
    current_expiry: date

    def verb(self) -> Element:
        return self._verb("unrenew", _xml("curExpDate", self.current_expiry.isoformat()))


@dataclass(frozen=True, kw_only=True)
class Unrenewed(ExtensionData):
    type = "domain.unrenew"
    name: str
    expires: datetime | None  # a 1001 has none


def _is_deleted(body: Reader, info: Response | None) -> bool:
    return info is None or "pendingDelete" in info.require(Domain).status_codes


def _is_back(body: Reader, info: Response | None) -> bool:
    return not _is_deleted(body, info)


def _expires_sooner(body: Reader, info: Response | None) -> bool | None:
    quoted, expires = body.time("curExpDate"), info.require(Domain).expires if info else None
    if quoted is None or expires is None or expires.date() > quoted.date():
        return None
    return expires.date() < quoted.date()


EXTENSION = Extension(
    (URI, DOMAIN_URI),
    {"urenData": lambda data: Unrenewed(name=data.text("name") or "", expires=data.time("exDate"))},
    verbs={
        "undelete": Verb(tr("Undelete {name}"), _is_back),
        "unrenew": Verb(tr("Unrenew {name}"), _expires_sooner),
        "policyDelete": Verb(tr("Policy-delete {name}"), _is_deleted, deletes=True),
        "policyUndelete": Verb(tr("Policy-undelete {name}"), _is_back),
    },
    templates=(
        Undelete("name.example"),
        Undelete("name.example", "policyUndelete"),
        PolicyDelete("name.example", "Reason"),
        Unrenew("name.example", date(2030, 1, 31)),
    ),
)
