"""Jobs that set, add, remove or replace name servers and contacts."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from console.epp.domain import Domain, DomainContact, NameServer
from console.epp.names import canonical, is_under
from console.epp.namespaces import Kind
from console.i18n import tr
from console.store.jobs import JobRow
from console.workflows import domains
from console.workflows.domains import DomainState
from console.workflows.jobs.base import JobKind, Unsuited, Work
from console.workflows.jobs.changes import changing
from console.workflows.jobs.new_hosts import as_announced, named_servers
from console.workflows.plans.plan import Plan

_Wish = Callable[[Work, str, DomainState], DomainState]  # from a domain's name, and what it has


def as_set(work: Work, name: str, held: DomainState) -> DomainState:
    """What the job's settings name is replaced, and the rest stays."""
    roles: dict[str, str] = work.settings.get("contacts", {})
    sets: dict[str, str] = work.settings.get("sets", {})
    kept = (contact for contact in held.contacts if contact.role not in roles)
    return DomainState(
        named_servers(work.settings) or held.nameservers,
        roles.get("registrant", held.registrant),
        (*kept, *_named_contacts(work)),
        sets.get(Kind.NSSET, held.nsset),
        sets.get(Kind.KEYSET, held.keyset),
    )


def _named_contacts(work: Work) -> list[DomainContact]:
    roles: dict[str, str] = work.settings.get("contacts", {})
    return [DomainContact(role, name) for role, name in roles.items() if role != "registrant"]


def _servers_added(work: Work, name: str, held: DomainState) -> DomainState:
    servers = {server.name: server for server in held.nameservers}
    for server in named_servers(work.settings):
        # As an attribute, an address is glue, which only the domain above the host carries.
        if server.addresses and (work.account.features.hosts or is_under(server.name, name)):
            servers[server.name] = server
        else:
            servers.setdefault(server.name, NameServer(server.name))
    return replace(held, nameservers=tuple(servers.values()))


def _without(held: DomainState, names: Iterable[str]) -> DomainState:
    gone = set(names)
    return replace(held, nameservers=tuple(s for s in held.nameservers if s.name not in gone))


def _servers_removed(work: Work, name: str, held: DomainState) -> DomainState:
    wanted = _without(held, (server.name for server in named_servers(work.settings)))
    if held.nameservers and not wanted.nameservers:
        raise Unsuited(tr("It would be left with no name server"))
    return wanted


def _server_replaced(work: Work, name: str, held: DomainState) -> DomainState:
    rest = _without(held, [work.settings["old"]])
    return held if rest == held else _servers_added(work, name, rest)


def _contacts_added(work: Work, name: str, held: DomainState) -> DomainState:
    return replace(held, contacts=tuple(dict.fromkeys((*held.contacts, *_named_contacts(work)))))


def _contacts_removed(work: Work, name: str, held: DomainState) -> DomainState:
    gone = _named_contacts(work)
    return replace(held, contacts=tuple(item for item in held.contacts if item not in gone))


def _contact_replaced(work: Work, name: str, held: DomainState) -> DomainState:
    old, new = work.settings["old"], work.settings["successor"]
    contacts = (replace(item, id=new) if item.id == old else item for item in held.contacts)
    registrant = new if held.registrant == old else held.registrant
    return replace(held, registrant=registrant, contacts=tuple(dict.fromkeys(contacts)))


def _editing(
    title: str,
    wish: _Wish,
    *asks_for: str,
    creates_hosts: bool = False,
    replaces: Kind | None = None,
) -> JobKind:
    def wanted_for(work: Work, domain: Domain) -> DomainState:
        return wish(work, canonical(Kind.DOMAIN, domain.name), DomainState.of(domain))

    def draft(work: Work, domain: Domain) -> Plan:
        wanted, held = wanted_for(work, domain), DomainState.of(domain)
        added = _without(wanted, (server.name for server in held.nameservers)).nameservers
        if work.account.features.hosts:
            added = tuple(s for s in added if s.name in work.settings.get("new_hosts", ()))
        domains.check_glue(canonical(Kind.DOMAIN, domain.name), added)
        return domains.draft_edit(work.account, domain, wanted)

    async def plan(work: Work, domain: Domain, row: JobRow) -> Plan:
        edit = await domains.plan_edit(work.account, domain, wanted_for(work, domain))
        if getattr(edit.command, "registrant", None):
            edit = work.with_fields(edit)
        return as_announced(work.settings, edit)

    return changing(
        title,
        draft,
        plan,
        operation="name-servers" * ("nameservers" in asks_for),
        asks_for=asks_for,
        creates_hosts=creates_hosts,
        replaces=replaces,
    )


SET_SERVERS = _editing(tr("Set name servers"), as_set, "nameservers", creates_hosts=True)
ADD_SERVERS = _editing(tr("Add name servers"), _servers_added, "nameservers", creates_hosts=True)
REMOVE_SERVERS = _editing(tr("Remove name servers"), _servers_removed, "nameservers")
REPLACE_SERVER = _editing(
    tr("Replace a name server"),
    _server_replaced,
    "old",
    "nameservers",
    creates_hosts=True,
    replaces=Kind.HOST,
)
SET_CONTACTS = _editing(tr("Set contacts"), as_set, "fields", "registrant", "contacts")
SET_SETS = _editing(tr("Set the name-server set or key set"), as_set, "sets")
ADD_CONTACTS = _editing(tr("Add contacts"), _contacts_added, "contacts")
REMOVE_CONTACTS = _editing(tr("Remove contacts"), _contacts_removed, "contacts")
REPLACE_CONTACT = _editing(
    tr("Replace a contact"), _contact_replaced, "fields", "old", "successor", replaces=Kind.CONTACT
)
