"""How long resolvers may keep a domain's or a host's records (RFC 9803)."""

from typing import Literal

from console.epp.builder import Builder
from console.epp.command import Command
from console.epp.document import Element
from console.epp.domain import DomainInfo
from console.epp.extending import Extension, Settings
from console.epp.host import HostInfo
from console.epp.reader import Reader, read_count
from console.epp.response import ExtensionData, Response
from console.i18n import tr
from console.records import dataclass

URI = "urn:ietf:params:xml:ns:epp:ttl-1.0"
_NAMED_TYPES = ("NS", "DS", "DNAME", "A", "AAAA")
_xml = Builder(URI, "ttl")


@dataclass(frozen=True)
class Ttl:
    record_type: str
    seconds: int | None  # None: the registry's default
    least: int | None = None
    default: int | None = None
    most: int | None = None

    def element(self) -> Element:
        is_named = self.record_type in _NAMED_TYPES
        attributes = (
            {"for": self.record_type} if is_named else {"for": "custom", "custom": self.record_type}
        )
        return _xml("ttl", None if self.seconds is None else str(self.seconds), **attributes)


@dataclass(frozen=True, kw_only=True)
class Ttls(ExtensionData):
    type = "ttl.info"
    title = tr("Time to live")
    ttls: tuple[Ttl, ...]

    def facts(self) -> list[tuple[str, str]]:
        return [
            (t.record_type, tr("{n:,} s", n=t.seconds)) for t in self.ttls if t.seconds is not None
        ]


@dataclass(frozen=True)
class AskTtls:
    with_policy: bool = False

    def element(self) -> Element:
        return _xml("info", policy=str(self.with_policy).lower())


@dataclass(frozen=True)
class SetTtls:
    tag: Literal["create", "update"]
    ttls: tuple[Ttl, ...]

    def element(self) -> Element:
        return _xml(self.tag, (ttl.element() for ttl in self.ttls))


def _read_ttl(ttl: Reader) -> Ttl:
    limits = (read_count(ttl.attribute(name)) for name in ("min", "default", "max"))
    return Ttl(
        ttl.attribute("custom") or ttl.attribute("for") or "", ttl.value(read_count), *limits
    )


def _read(data: Reader) -> Ttls:
    return Ttls(ttls=tuple(map(_read_ttl, data.children("ttl"))))


def _add_to(command: Command[object], settings: Settings) -> AskTtls | None:
    """A registry tells TTLs only when it is asked."""
    asked = any(isinstance(part, AskTtls) for part in command.extensions)
    return AskTtls() if isinstance(command, DomainInfo | HostInfo) and not asked else None


def _evidence(sent: Reader, info: Response) -> dict[str, bool]:
    found = info.find(Ttls)
    held = {ttl.record_type: ttl.seconds for ttl in found.ttls} if found else {}
    return {
        f"TTL {ttl.record_type} {ttl.seconds or ''}".strip(): held.get(ttl.record_type)
        == ttl.seconds
        for ttl in _read(sent).ttls
    }


EXTENSION = Extension((URI,), {"infData": _read}, evidence=_evidence, add_to=_add_to)
