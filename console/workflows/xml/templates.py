"""A starting frame for every command, built by the same code that builds the real ones."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date

from console.epp import contact, domain, host
from console.epp.command import Command
from console.epp.dialects import RFC, Dialect
from console.epp.document import pretty, serialise
from console.epp.extending import live_extensions
from console.epp.login import Hello, Login, Logout
from console.epp.namespaces import SETS, STANDARD_KINDS, Kind
from console.epp.national.commands import OwnCommand
from console.epp.national.edge import spelt_for
from console.epp.national.registry import NO_DESCRIPTION, Registry
from console.epp.objects import Check, Delete
from console.epp.poll import PollAck, PollRequest
from console.epp.request import build_request
from console.epp.sets import SetCreate, SetInfo, SetParts, SetUpdate
from console.epp.transfer import Operation, Transfer
from console.epp.values import AuthInfo, Period, Status

_DOMAIN, _HOST, _CONTACT = "name.example", "ns1.name.example", "contact-id"
_NAMES = {Kind.DOMAIN: _DOMAIN, Kind.HOST: _HOST, Kind.CONTACT: _CONTACT}
_SET = "SET-ID"
_CODE = AuthInfo("transfer-code")
_OPERATIONS: tuple[Operation, ...] = ("request", "query", "approve", "reject", "cancel")


def templates(
    dialect: Dialect = RFC, services: Collection[str] = (), registry: Registry = NO_DESCRIPTION
) -> dict[str, str]:
    """Frames by their command's label, such as "domain:renew"."""
    live = live_extensions(services)
    commands = {build_request(command).intent.label: command for command in _commands()}
    replaced = registry.description.replaces
    if Kind.DOMAIN in replaced and Kind.HOST not in replaced:
        commands = {label: item for label, item in commands.items() if Kind.HOST not in label}
    for kind in (kind for kind in SETS if kind in replaced):
        commands |= {build_request(item).intent.label: item for item in _set_commands(kind)}
    for command in (command for item in live for command in item.templates):
        intent = build_request(command).intent
        is_own = intent.kind and intent.label not in commands
        parts = (*command.extensions, command)
        commands[intent.label if is_own else f"other:{type(parts[0]).__name__}"] = command
    for key, own in registry.commands.items():
        values = {item.key: [item.example] for item in own.fields.values() if item.required}
        name = _DOMAIN if own.about == "domain" else "1"
        commands[f"other:{key}"] = OwnCommand(registry, own, name, values, "2030-01")
    return {
        label: pretty(
            serialise(spelt_for(registry, dialect.spell(command.document("your-own-id"))))
        )
        for label, command in sorted(commands.items(), key=lambda item: item[0])
    }


def _set_commands(kind: Kind) -> list[Command[object]]:
    desk = SetParts(contacts=(domain.DomainContact("tech", _CONTACT),))
    parts = replace(desk, nameservers=(domain.NameServer(_HOST),)) if kind is Kind.NSSET else desk
    return [
        Check(kind, (_SET,)),
        SetInfo(kind, _SET),
        SetCreate(kind, _SET, parts, _CODE),
        SetUpdate(kind, _SET, desk),
        Delete(kind, _SET),
        Transfer(kind, _SET, "request", _CODE),
    ]


def _commands() -> list[Command[object]]:
    servers = (domain.NameServer("a.dns.example.net"),)
    address = contact.Address(("1 Street",), "City", "GB", postcode="AB1 2CD")
    details = contact.ContactDetails(
        (contact.PostalInfo("int", "Name", "Organisation", address),),
        contact.Phone("+44.2079460000"),
        email="desk@example.com",
    )
    return [
        Hello(),
        Login("client-id", "password", tuple(kind.namespace for kind in STANDARD_KINDS)),
        Logout(),
        PollRequest(),
        PollAck("1"),
        *(Check(kind, (name,)) for kind, name in _NAMES.items()),
        *(Delete(kind, name) for kind, name in _NAMES.items()),
        *(
            Transfer(kind, _NAMES[kind], operation, _CODE if operation == "request" else None)
            for kind in (Kind.DOMAIN, Kind.CONTACT)
            for operation in _OPERATIONS
        ),
        domain.DomainInfo(_DOMAIN),
        domain.DomainCreate(_DOMAIN, _CODE, Period(1), servers),
        domain.DomainRenew(_DOMAIN, date(2030, 1, 31), Period(1)),
        domain.DomainUpdate(
            _DOMAIN,
            domain.DomainParts(servers),
            domain.DomainParts(statuses=(Status("clientHold"),)),
        ),
        host.HostInfo(_HOST),
        host.HostCreate(_HOST, ("192.0.2.1", "2001:db8::1")),
        host.HostUpdate(_HOST, host.HostParts(("192.0.2.2",)), host.HostParts(("192.0.2.1",))),
        contact.ContactInfo(_CONTACT),
        contact.ContactCreate(_CONTACT, details, _CODE),
        contact.ContactUpdate(_CONTACT, change=contact.ContactDetails(email="desk@example.com")),
    ]
