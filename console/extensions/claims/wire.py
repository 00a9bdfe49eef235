"""Trademark claims: the part of RFC 8334 that outlasts a launch."""

from datetime import datetime

from console.epp.builder import Builder, stamp
from console.epp.document import Element
from console.epp.extending import Extension
from console.epp.reader import Reader
from console.epp.response import ExtensionData
from console.records import dataclass

URI = "urn:ietf:params:xml:ns:launch-1.0"
_xml = Builder(URI, "launch")


@dataclass(frozen=True)
class AskClaims:
    in_any_phase: bool = False

    def element(self) -> Element:
        if self.in_any_phase:
            return _xml("check", type="trademark")
        return _xml("check", _xml("phase", "claims"), type="claims")


@dataclass(frozen=True)
class ClaimKey:
    key: str
    validator: str | None


@dataclass(frozen=True)
class Claim:
    name: str
    exists: bool
    keys: tuple[ClaimKey, ...]


@dataclass(frozen=True, kw_only=True)
class Claims(ExtensionData):
    type = "claims.check"
    phase: str | None
    results: tuple[Claim, ...]


@dataclass(frozen=True)
class Notice:
    id: str
    validator: str | None
    expires: datetime
    accepted: datetime


@dataclass(frozen=True)
class AcceptNotices:
    notices: tuple[Notice, ...]

    def element(self) -> Element:
        notices = (
            _xml(
                "notice",
                _xml("noticeID", notice.id, validatorID=notice.validator),
                _xml("notAfter", stamp(notice.expires)),
                _xml("acceptedDate", stamp(notice.accepted)),
            )
            for notice in self.notices
        )
        return _xml("create", _xml("phase", "claims"), notices)


def _read_claim(item: Reader) -> Claim:
    keys = (
        ClaimKey(key.text() or "", key.attribute("validatorID"))
        for key in item.children("claimKey")
    )
    return Claim(item.text("name") or "", item.child("name").flag("exists"), tuple(keys))


EXTENSION = Extension(
    (URI,),
    {
        "chkData": lambda data: Claims(
            phase=data.text("phase"), results=tuple(map(_read_claim, data.children("cd")))
        )
    },
)
