"""The host mapping (RFC 5732)."""

from console.epp.builder import BUILDERS, Builder
from console.epp.command import Action, Command
from console.epp.document import Element
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo, object_verb, read_common_info
from console.epp.reader import Reader
from console.epp.response import Response
from console.epp.values import Status, read_statuses
from console.records import dataclass

_xml = BUILDERS[Kind.HOST]


def address_elements(xml: Builder, tag: str, addresses: tuple[str, ...]) -> list[Element]:
    return [xml(tag, address, ip="v6" if ":" in address else "v4") for address in addresses]


@dataclass(frozen=True, kw_only=True)
class Host(ObjectInfo):
    addresses: tuple[str, ...] = ()


def read_host(kind: Kind, data: Reader) -> Host:
    return Host(**read_common_info(kind, data), addresses=data.texts("addr"))


@dataclass(frozen=True)
class HostInfo(Command[Host]):
    name: str

    def verb(self) -> Element:
        return object_verb("info", Kind.HOST, self.name)

    def read(self, response: Response) -> Host:
        return response.require(Host)


@dataclass(frozen=True)
class HostCreate(Action):
    name: str
    addresses: tuple[str, ...] = ()

    def verb(self) -> Element:
        addresses = address_elements(_xml, "addr", self.addresses)
        return object_verb("create", Kind.HOST, self.name, addresses)


@dataclass(frozen=True)
class HostParts:
    """What an update adds, or removes."""

    addresses: tuple[str, ...] = ()
    statuses: tuple[Status, ...] = ()

    def element(self, tag: str) -> Element | None:
        return _xml.optional(
            tag,
            address_elements(_xml, "addr", self.addresses),
            (status.element(_xml) for status in self.statuses),
        )


@dataclass(frozen=True)
class HostUpdate(Action):
    name: str
    add: HostParts = HostParts()
    remove: HostParts = HostParts()
    new_name: str | None = None

    def verb(self) -> Element:
        return object_verb(
            "update",
            Kind.HOST,
            self.name,
            self.add.element("add"),
            self.remove.element("rem"),
            _xml.optional("chg", _xml.optional("name", self.new_name)),
        )


def read_host_update(update: Reader) -> HostUpdate:
    add, remove = (
        HostParts(part.texts("addr"), read_statuses(part))
        for part in (update.child("add"), update.child("rem"))
    )
    return HostUpdate(update.text("name") or "", add, remove, update.child("chg").text("name"))
