"""Registering, editing and renewing domains."""

from dataclasses import field, replace
from datetime import date

from console.epp.command import CommandExtension
from console.epp.domain import (
    Domain,
    DomainContact,
    DomainCreate,
    DomainParts,
    DomainRenew,
    DomainUpdate,
    NameServer,
    sets_of,
)
from console.epp.host import Host, HostCreate, HostUpdate
from console.epp.names import canonical, canonical_address, is_under, to_unicode
from console.epp.namespaces import SETS, Kind
from console.epp.objects import ObjectInfo
from console.epp.prices import Purchase
from console.epp.values import AuthInfo, Period
from console.errors import InputError
from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.wording.commands import describe_role
from console.wording.objects import KIND_NAMES
from console.workflows.objects.codes import new_code
from console.workflows.plans.plan import NothingToChange, Plan, Step
from console.workflows.queries.availability import check
from console.workflows.queries.objects import read, read_unknown_sets


@dataclass(frozen=True)
class DomainState:
    """What a domain should have."""

    nameservers: tuple[NameServer, ...] = ()
    registrant: str | None = None
    contacts: tuple[DomainContact, ...] = ()
    nsset: str | None = None
    keyset: str | None = None

    @classmethod
    def of(cls, domain: Domain) -> "DomainState":
        servers = tuple(
            NameServer(
                canonical(Kind.HOST, item.name), tuple(map(canonical_address, item.addresses))
            )
            for item in domain.nameservers
        )
        return cls(servers, domain.registrant, domain.contacts, *map(sets_of(domain).get, SETS))


@dataclass(frozen=True)
class Registration:
    name: str
    period: Period
    wanted: DomainState
    code: str = field(repr=False)
    check_extensions: tuple[CommandExtension, ...] = ()


async def plan_registration(account: Account, order: Registration) -> Plan:
    # Some registries punish a create of a taken name.
    purchase = Purchase("create", order.period)
    checked = await check(account, Kind.DOMAIN, [order.name], order.check_extensions, purchase)
    checked[order.name].require_available()
    missing = await _missing_hosts(account, order.name, order.wanted.nameservers)
    return draft_registration(account, order, missing)


def draft_registration(
    account: Account, order: Registration, missing: tuple[NameServer, ...] = ()
) -> Plan:
    name, shown, period, wanted = order.name, to_unicode(order.name), order.period, order.wanted
    check_glue(name, wanted.nameservers)
    # A host under the new domain can exist only after the domain does.
    later = tuple(server for server in missing if is_under(server.name, name))
    create = DomainCreate(
        name,
        AuthInfo(order.code),
        period,
        tuple(server for server in wanted.nameservers if server not in later),
        wanted.registrant,
        wanted.contacts,
        host_attributes=not account.features.hosts,
        nsset=wanted.nsset,
        keyset=wanted.keyset,
    )
    steps = [*(_create_host(server) for server in missing if server not in later), Step(create)]
    main = len(steps) - 1
    if later:
        steps += [*map(_create_host, later), Step(DomainUpdate(name, DomainParts(later)))]
    return Plan(
        tr("Register {name} for {period}", name=shown, period=period.words),
        tr("Registered {name}", name=shown),
        tuple(steps),
        _host_differences(missing),
        main,
    )


def _difference(account: Account, domain: Domain, wanted: DomainState) -> DomainUpdate:
    """The one update that takes `domain` to `wanted`."""
    held = DomainState.of(domain)
    as_attributes = not account.features.hosts

    def servers_only_in(one: DomainState, other: DomainState) -> tuple[NameServer, ...]:
        theirs = {server.name: set(server.addresses) for server in other.nameservers}
        return tuple(
            server
            for server in one.nameservers
            if server.name not in theirs
            or (as_attributes and set(server.addresses) != theirs[server.name])
        )

    update = DomainUpdate(
        canonical(Kind.DOMAIN, domain.name),
        DomainParts(
            servers_only_in(wanted, held),
            tuple(contact for contact in wanted.contacts if contact not in held.contacts),
        ),
        DomainParts(
            tuple(NameServer(server.name) for server in servers_only_in(held, wanted)),
            tuple(contact for contact in held.contacts if contact not in wanted.contacts),
        ),
        _if_changed(held.registrant, wanted.registrant),
        nsset=_if_changed(held.nsset, wanted.nsset),
        keyset=_if_changed(held.keyset, wanted.keyset),
    )
    if update.registrant and account.features.registry.description.domain.new_holder_needs_code:
        update = replace(update, auth_info=AuthInfo(new_code(account.features.habits)))
    return replace(update, host_attributes=as_attributes)


def _if_changed(held: str | None, wanted: str | None) -> str | None:
    return None if wanted == held else wanted or ""


def _describe(update: DomainUpdate) -> tuple[str, ...]:
    lines = []
    for parts, template in ((update.remove, tr("Remove {what}")), (update.add, tr("Add {what}"))):
        what = [
            tr("name server {name}", name=" ".join((to_unicode(item.name), *item.addresses)))
            for item in parts.nameservers
        ]
        what += [f"{describe_role(item.role).lower()} {item.id}" for item in parts.contacts]
        lines += [template.format(what=item) for item in what]
    if update.registrant:
        lines.append(tr("Change the registrant to {id}", id=update.registrant))
    elif update.registrant is not None:
        lines.append(tr("Remove the registrant"))
    for kind, name in sets_of(update).items():
        lines.append(tr("{field}: {item}", field=KIND_NAMES[kind], item=name or tr("none")))
    if update.auth_info:
        lines.append(tr("Replace the transfer code, as the registry demands of a new holder"))
    return tuple(lines)


async def plan_edit(account: Account, domain: Domain, wanted: DomainState) -> Plan:
    update = _difference(account, domain, wanted)
    await read_unknown_sets(account, sets_of(update))
    to_vet = tuple(
        server
        for server in wanted.nameservers
        if server.addresses or server in update.add.nameservers
    )
    return draft_edit(account, domain, wanted, await _missing_hosts(account, update.name, to_vet))


def draft_edit(
    account: Account, domain: Domain, wanted: DomainState, missing: tuple[NameServer, ...] = ()
) -> Plan:
    update = _difference(account, domain, wanted)
    plan = Plan(
        tr("Change {name}", name=to_unicode(update.name)),
        tr("Changed {name}", name=to_unicode(update.name)),
        (*map(_create_host, missing), Step(update, domain)),
        (*_host_differences(missing), *_describe(update)),
    )
    if not plan.differences:
        raise NothingToChange(plan)
    return plan


def plan_renewal(domain: Domain, period: Period, current_expiry: date | None = None) -> Plan:
    """The quoted expiry date is what stops a second payment: the registry refuses a stale one."""
    name = canonical(Kind.DOMAIN, domain.name)
    if current_expiry is None:
        if domain.expires is None:
            raise InputError(tr("The registry gives no expiry date for {name}.", name=name))
        current_expiry = domain.expires.date()
    return Plan(
        tr("Renew {name} for {period}", name=to_unicode(name), period=period.words),
        tr("Renewed {name}", name=to_unicode(name)),
        (Step(DomainRenew(name, current_expiry, period)),),
    )


async def _missing_hosts(
    account: Account, domain: str, servers: tuple[NameServer, ...]
) -> tuple[NameServer, ...]:
    missing = servers
    if account.features.hosts:
        answers = await check(account, Kind.HOST, [server.name for server in servers])
        missing = tuple(s for s in servers if answers[s.name].available)
        for server in servers:
            if server.addresses and server not in missing:
                await _check_same_addresses(account, server)
    check_glue(domain, missing)
    return missing if account.features.hosts else ()


def check_glue(domain: str, new_servers: tuple[NameServer, ...]) -> None:
    for server in new_servers:
        if is_under(server.name, domain) and not server.addresses:
            raise InputError(
                tr(
                    "{host} stands under the domain that it serves, so it needs an IP address "
                    "(glue).",
                    host=to_unicode(server.name),
                ),
                tr("Type the address after its name."),
            )


async def _check_same_addresses(account: Account, server: NameServer) -> None:
    host = await read(account, Kind.HOST, server.name)
    held = set(map(canonical_address, host.addresses)) if isinstance(host, Host) else set()
    if held != set(server.addresses):
        raise InputError(
            tr("The host {host} exists already, with other addresses.", host=server.name),
            tr("Give its name alone here, and change its addresses under Hosts."),
        )


def _create_host(server: NameServer) -> Step:
    return Step(HostCreate(server.name, server.addresses))


def _host_differences(missing: tuple[NameServer, ...]) -> tuple[str, ...]:
    return tuple(tr("Create the host {name}", name=to_unicode(item.name)) for item in missing)


def plan_extension_update(info: ObjectInfo, extension: CommandExtension, *differences: str) -> Plan:
    """An update that only an extension fills."""
    name = canonical(info.kind, info.name)
    update = DomainUpdate if info.kind is Kind.DOMAIN else HostUpdate
    return Plan(
        tr("Change {name}", name=to_unicode(name)),
        tr("Changed {name}", name=to_unicode(name)),
        (Step(update(name, extensions=(extension,)), info),),
        differences,
    )


def name_and_expiry(domain: Domain) -> tuple[str, date]:
    if domain.expires is None:
        raise InputError(tr("The registry gives no expiry date for {name}.", name=domain.name))
    return canonical(Kind.DOMAIN, domain.name), domain.expires.date()
