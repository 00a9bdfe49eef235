"""Creating, editing and renaming hosts."""

from console.epp.domain import Domain, DomainParts, DomainUpdate, NameServer
from console.epp.host import Host, HostCreate, HostParts, HostUpdate
from console.epp.names import canonical, canonical_address, to_unicode
from console.epp.namespaces import Kind
from console.epp.statuses import forbidding_status, status_name
from console.i18n import tr
from console.safety.account import Account
from console.safety.fetching import others_claim
from console.workflows.plans.performing import superordinate
from console.workflows.plans.plan import NothingToChange, Plan, Step
from console.workflows.queries.availability import check
from console.workflows.queries.objects import read_if_possible


def glue_advice(account: Account, name: str, addresses: tuple[str, ...]) -> str | None:
    """Advice only: registries differ on glue, and theirs is the last word."""
    parent = superordinate(account, name)
    if parent and not addresses:
        return tr(
            "Glue is missing. This host stands under {domain}, so resolvers can find it only if "
            "the registry publishes its IP address.",
            domain=to_unicode(parent),
        )
    if (
        addresses
        and not parent
        and not account.store.objects.has_domain_ending(name.rpartition(".")[2])
    ):
        return tr(
            "Glue looks needless. This host seems to be outside this registry, so resolvers get "
            "its address elsewhere; most registries refuse addresses on such a host."
        )
    return None


def plan_new_host(name: str, addresses: tuple[str, ...]) -> Plan:
    return Plan(
        tr("Create the host {name}", name=to_unicode(name)),
        tr("Created the host {name}", name=to_unicode(name)),
        (Step(HostCreate(name, addresses)),),
    )


def plan_host_edit(host: Host, new_name: str, addresses: tuple[str, ...]) -> Plan:
    name = canonical(Kind.HOST, host.name)
    held = {canonical_address(address): address for address in host.addresses}
    add = tuple(address for address in addresses if address not in held)
    remove = tuple(as_sent for address, as_sent in held.items() if address not in addresses)
    renamed = new_name if new_name != name else None
    plan = Plan(
        tr("Change the host {name}", name=to_unicode(name)),
        tr("Changed the host {name}", name=to_unicode(new_name)),
        (Step(HostUpdate(name, HostParts(add), HostParts(remove), renamed), host),),
        (
            *([tr("Rename it to {name}", name=to_unicode(renamed))] if renamed else []),
            *(tr("Remove {what}", what=describe_address(address)) for address in remove),
            *(tr("Add {what}", what=describe_address(address)) for address in add),
        ),
    )
    if not plan.differences:
        raise NothingToChange(plan)
    return plan


def describe_address(address: str) -> str:
    return f"{address} ({'IPv6' if ':' in address else 'IPv4'})"


async def plan_repointing(account: Account, old: str, new: str, addresses: tuple[str, ...]) -> Plan:
    """The way round a refused rename (RFC 3732 section 3.2.5): move our domains to a new host."""
    steps, lines = [], []
    answer = (await check(account, Kind.HOST, [new]))[new]
    if answer.failure or answer.available:
        steps.append(Step(HostCreate(new, addresses)))
        lines.append(tr("Create the host {name}", name=to_unicode(new)))
    for name in account.store.objects.domains_using(Kind.HOST, old):
        domain = await read_if_possible(account, Kind.DOMAIN, name)
        if not isinstance(domain, Domain) or others_claim(account, domain):
            continue
        servers = {canonical(Kind.HOST, server.name) for server in domain.nameservers}
        if status := forbidding_status("update", domain.status_codes):
            why = status_name(status)
            lines.append(tr("Leave {name} as it is: {why}", name=to_unicode(name), why=why))
        elif old in servers:
            add = DomainParts(() if new in servers else (NameServer(new),))
            steps.append(Step(DomainUpdate(name, add, DomainParts((NameServer(old),))), domain))
            lines.append(tr("Point {name} at it", name=to_unicode(name)))
    if not steps:
        raise NothingToChange
    names = {"old": to_unicode(old), "new": to_unicode(new)}
    return Plan(
        tr("Move your domains from {old} to {new}", **names),
        tr("Moved your domains from {old} to {new}", **names),
        tuple(steps),
        tuple(lines),
    )
