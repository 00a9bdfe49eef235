"""Tokens that entitle their holder to a reserved name (RFC 8495)."""

from dataclasses import field

from console.epp.builder import Builder
from console.epp.document import Element
from console.epp.domain import DomainInfo
from console.epp.extending import Extension
from console.epp.response import ExtensionData
from console.records import dataclass

URI = "urn:ietf:params:xml:ns:allocationToken-1.0"
_xml = Builder(URI, "allocationToken")


@dataclass(frozen=True, kw_only=True)
class Token(ExtensionData):
    type = "allocation.token"
    token: str = field(repr=False)  # masked, in a reply

    def element(self) -> Element:
        return _xml("allocationToken", self.token)


class AskToken:
    def element(self) -> Element:
        return _xml("info")


EXTENSION = Extension(
    (URI,),
    {"allocationToken": lambda data: Token(token=data.text() or "")},
    templates=(DomainInfo("name.example", extensions=(AskToken(),)),),
)
