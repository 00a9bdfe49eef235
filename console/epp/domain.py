"""The domain mapping (RFC 5731)."""

from dataclasses import field
from datetime import date, datetime
from typing import Literal

from console.epp.builder import BUILDERS, epp
from console.epp.command import Action, Command
from console.epp.document import Element
from console.epp.host import address_elements
from console.epp.names import canonical
from console.epp.namespaces import SETS, Kind
from console.epp.objects import ObjectData, ObjectInfo, object_verb, read_common_info
from console.epp.reader import RARE, Reader
from console.epp.response import Response
from console.epp.values import AuthInfo, Period, Status, read_statuses
from console.records import dataclass

_xml = BUILDERS[Kind.DOMAIN]


@dataclass(frozen=True)
class NameServer:
    name: str
    addresses: tuple[str, ...] = ()  # only where a registry keeps hosts inside the domain


@dataclass(frozen=True)
class DomainContact:
    role: str | None
    id: str


@dataclass(frozen=True, kw_only=True)
class Domain(ObjectInfo):
    expires: datetime | None = None  # in the registry's zone: a renewal quotes its date as written
    registrant: str | None = None
    contacts: tuple[DomainContact, ...] = ()
    nameservers: tuple[NameServer, ...] = ()
    subordinate_hosts: tuple[str, ...] = ()
    transfer_code: str | None = None  # masked
    nsset: str | None = field(default=None, metadata=RARE)
    keyset: str | None = field(default=None, metadata=RARE)


def sets_of(holder: object) -> dict[Kind, str]:
    """Those that a domain, or a command for one, names. In an update, "" removes one."""
    named = {kind: getattr(holder, kind, None) for kind in SETS}
    return {kind: canonical(kind, name) for kind, name in named.items() if name is not None}


def _set_elements(command: object) -> list[Element]:
    return [_xml(kind, name) for kind, name in sets_of(command).items()]


def read_domain(kind: Kind, data: Reader) -> Domain:
    code = data.child("authInfo")
    return Domain(
        **read_common_info(kind, data),
        expires=data.time("exDate"),
        registrant=data.text("registrant"),
        contacts=_read_contacts(data),
        nameservers=_read_nameservers(data),
        subordinate_hosts=data.texts("host"),
        transfer_code=code.text("pw") or code.text(),
        nsset=data.text("nsset"),
        keyset=data.text("keyset"),
    )


def _read_contacts(parent: Reader) -> tuple[DomainContact, ...]:
    return tuple(
        DomainContact(contact.attribute("type"), contact_id)
        for contact in parent.children("contact")
        if (contact_id := contact.text())
    )


def _read_nameservers(parent: Reader) -> tuple[NameServer, ...]:
    servers = []
    for group in parent.children("ns"):
        servers += [NameServer(name) for name in (group.text(), *group.texts("hostObj")) if name]
        servers += [
            NameServer(name, host.texts("hostAddr"))
            for host in group.children("hostAttr")
            if (name := host.text("hostName"))
        ]
    return tuple(servers)


def _nameserver_element(servers: tuple[NameServer, ...], as_attributes: bool) -> Element | None:
    if not as_attributes:
        return _xml.optional("ns", (_xml("hostObj", server.name) for server in servers))
    return _xml.optional(
        "ns",
        (
            _xml(
                "hostAttr",
                _xml("hostName", server.name),
                address_elements(_xml, "hostAddr", server.addresses),
            )
            for server in servers
        ),
    )


def _contact_elements(contacts: tuple[DomainContact, ...]) -> list[Element]:
    return [_xml("contact", contact.id, type=contact.role) for contact in contacts]


@dataclass(frozen=True)
class DomainInfo(Command[Domain]):
    name: str
    auth_info: AuthInfo | None = None
    hosts: Literal["all", "del", "sub", "none"] | None = "all"

    def verb(self) -> Element:
        name = _xml("name", self.name, hosts=self.hosts)
        return epp(
            "info", _xml("info", name, self.auth_info.element(_xml) if self.auth_info else None)
        )

    def read(self, response: Response) -> Domain:
        return response.require(Domain)


@dataclass(frozen=True)
class DomainCreate(Action):
    name: str
    auth_info: AuthInfo
    period: Period | None = None
    nameservers: tuple[NameServer, ...] = ()
    registrant: str | None = None
    contacts: tuple[DomainContact, ...] = ()
    host_attributes: bool = False
    nsset: str | None = None
    keyset: str | None = None

    def verb(self) -> Element:
        return object_verb(
            "create",
            Kind.DOMAIN,
            self.name,
            self.period.element(_xml) if self.period else None,
            _nameserver_element(self.nameservers, self.host_attributes),
            _set_elements(self),
            _xml.optional("registrant", self.registrant),
            _contact_elements(self.contacts),
            self.auth_info.element(_xml),
        )


@dataclass(frozen=True, kw_only=True)
class Renewed(ObjectData):
    answers = "renew"
    name: str
    expires: datetime | None


def read_renewed(kind: Kind, data: Reader) -> Renewed:
    return Renewed(kind=kind, name=data.text("name") or "", expires=data.time("exDate"))


@dataclass(frozen=True)
class DomainRenew(Action):
    name: str
    current_expiry: date
    period: Period | None = None

    def verb(self) -> Element:
        return object_verb(
            "renew",
            Kind.DOMAIN,
            self.name,
            _xml("curExpDate", self.current_expiry.isoformat()),
            self.period.element(_xml) if self.period else None,
        )


@dataclass(frozen=True)
class DomainParts:
    """What an update adds, or removes."""

    nameservers: tuple[NameServer, ...] = ()
    contacts: tuple[DomainContact, ...] = ()
    statuses: tuple[Status, ...] = ()

    def element(self, tag: str, host_attributes: bool) -> Element | None:
        return _xml.optional(
            tag,
            _nameserver_element(self.nameservers, host_attributes),
            _contact_elements(self.contacts),
            (status.element(_xml) for status in self.statuses),
        )


@dataclass(frozen=True)
class DomainUpdate(Action):
    name: str
    add: DomainParts = DomainParts()
    remove: DomainParts = DomainParts()
    registrant: str | None = None  # "" removes it
    auth_info: AuthInfo | None = None
    host_attributes: bool = False
    nsset: str | None = None
    keyset: str | None = None

    def verb(self) -> Element:
        return object_verb(
            "update",
            Kind.DOMAIN,
            self.name,
            self.add.element("add", self.host_attributes),
            self.remove.element("rem", self.host_attributes),
            _xml.optional(
                "chg",
                _set_elements(self),
                _xml.optional("registrant", self.registrant),
                self.auth_info.element(_xml) if self.auth_info else None,
            ),
        )


def read_domain_update(update: Reader) -> DomainUpdate:
    add, remove = (
        DomainParts(_read_nameservers(part), _read_contacts(part), read_statuses(part))
        for part in (update.child("add"), update.child("rem"))
    )
    change = update.child("chg")
    code = change.child("authInfo")
    registrant, nsset, keyset = (
        (part.text() or "") if (part := change.child(name)) else None
        for name in ("registrant", *SETS)
    )
    return DomainUpdate(
        update.text("name") or "",
        add,
        remove,
        registrant,
        AuthInfo(code.text("pw") or code.text()) if code else None,
        nsset=nsset,
        keyset=keyset,
    )
