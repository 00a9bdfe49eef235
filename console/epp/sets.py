"""Name-server sets and key sets, which any number of domains share, as at FRED."""

from console.epp.builder import BUILDERS
from console.epp.command import Action, Command
from console.epp.document import Element
from console.epp.domain import DomainContact, NameServer
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo, object_verb, read_common_info
from console.epp.reader import Reader
from console.epp.response import Response
from console.epp.values import AuthInfo
from console.records import dataclass

_KEY_PARTS = ("flags", "protocol", "alg", "pubKey")


@dataclass(frozen=True)
class SetParts:
    """What a set has, or what an update adds or removes."""

    nameservers: tuple[NameServer, ...] = ()
    keys: tuple[str, ...] = ()  # "DNSKEY 257 3 13 …"
    contacts: tuple[DomainContact, ...] = ()  # all technical

    def elements(self, kind: Kind, *, are_removed: bool = False) -> list[Element]:
        xml = BUILDERS[kind]
        servers = (
            xml("name", server.name)
            if are_removed
            else xml("ns", xml("name", server.name), (xml("addr", ip) for ip in server.addresses))
            for server in self.nameservers
        )
        keys = (xml("dnskey", map(xml, _KEY_PARTS, key.split()[1:])) for key in self.keys)
        return [*servers, *keys, *(xml("tech", contact.id) for contact in self.contacts)]


@dataclass(frozen=True, kw_only=True)
class ObjectSet(ObjectInfo):
    nameservers: tuple[NameServer, ...] = ()
    keys: tuple[str, ...] = ()
    contacts: tuple[DomainContact, ...] = ()
    transfer_code: str | None = None  # masked

    @property
    def parts(self) -> SetParts:
        return SetParts(self.nameservers, self.keys, self.contacts)


def _read_parts(parent: Reader) -> SetParts:
    servers = (NameServer(ns.text("name") or "", ns.texts("addr")) for ns in parent.children("ns"))
    keys = (
        " ".join(("DNSKEY", *((key.text(part) or "").replace(" ", "") for part in _KEY_PARTS)))
        for key in parent.children("dnskey")
    )
    return SetParts(
        (*servers, *map(NameServer, parent.texts("name"))),
        tuple(keys),
        tuple(DomainContact("tech", name) for name in parent.texts("tech")),
    )


def read_set(kind: Kind, data: Reader) -> ObjectSet:
    parts = vars(_read_parts(data))
    return ObjectSet(**read_common_info(kind, data), **parts, transfer_code=data.text("authInfo"))


@dataclass(frozen=True)
class SetInfo(Command[ObjectSet]):
    kind: Kind
    name: str
    auth_info: AuthInfo | None = None

    def verb(self) -> Element:
        code = self.auth_info.element(BUILDERS[self.kind]) if self.auth_info else None
        return object_verb("info", self.kind, self.name, code)

    def read(self, response: Response) -> ObjectSet:
        return response.require(ObjectSet)


@dataclass(frozen=True)
class SetCreate(Action):
    kind: Kind
    name: str
    parts: SetParts
    auth_info: AuthInfo

    def verb(self) -> Element:
        code = self.auth_info.element(BUILDERS[self.kind])
        return object_verb("create", self.kind, self.name, self.parts.elements(self.kind), code)


@dataclass(frozen=True)
class SetUpdate(Action):
    kind: Kind
    name: str
    add: SetParts = SetParts()
    remove: SetParts = SetParts()
    auth_info: AuthInfo | None = None

    def verb(self) -> Element:
        xml = BUILDERS[self.kind]
        return object_verb(
            "update",
            self.kind,
            self.name,
            xml.optional("add", self.add.elements(self.kind)),
            xml.optional("rem", self.remove.elements(self.kind, are_removed=True)),
            xml.optional("chg", self.auth_info.element(xml) if self.auth_info else None),
        )


def read_set_update(kind: Kind, update: Reader) -> SetUpdate:
    code = update.child("chg").child("authInfo")
    return SetUpdate(
        kind,
        update.text("id") or "",
        _read_parts(update.child("add")),
        _read_parts(update.child("rem")),
        AuthInfo(code.text()) if code else None,
    )
