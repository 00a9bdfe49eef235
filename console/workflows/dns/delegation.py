"""What the registry publishes for a domain: now, or once a plan is carried out."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Protocol, runtime_checkable

from console.epp.domain import Domain, DomainParts, DomainUpdate, NameServer, sets_of
from console.epp.host import Host, HostCreate, HostUpdate
from console.epp.names import canonical, canonical_address, is_under
from console.epp.namespaces import Kind
from console.epp.sets import ObjectSet, SetParts, SetUpdate
from console.extension_loader import declared
from console.records import dataclass
from console.safety.account import Account
from console.store.objects import Holding
from console.workflows.plans.performing import superordinate
from console.workflows.plans.plan import Plan

MOST_USERS_OF_A_HOST = 20


@runtime_checkable
class HasAnchors(Protocol):
    """An extension's value with DS or DNSKEY records, each a line such as "DS 1 13 2 AB…"."""

    def anchors(self) -> frozenset[str]: ...


@runtime_checkable
class ChangesAnchors(Protocol):
    def anchors_after(self, held: frozenset[str]) -> frozenset[str]: ...


@dataclass(frozen=True)
class Server:
    name: str
    glue: tuple[str, ...] | None = None  # None: we have not seen what the registry has
    has_new_glue: bool = False  # so what its name resolves to today says nothing


@dataclass(frozen=True)
class Delegation:
    name: str
    servers: tuple[Server, ...]
    anchors: frozenset[str] = frozenset()
    are_anchors_shown: bool = True  # if not, the resolver is asked for them

    @property
    def summary(self) -> str:
        own_glue = (
            " ".join((item.name, *sorted(item.glue or ()) * is_under(item.name, self.name)))
            for item in self.servers
        )
        return "\n".join(sorted((*own_glue, *self.anchors)))


class Delegations:
    """Reads them from the store. Hosts are read once, so one of these serves one piece of work."""

    def __init__(self, account: Account) -> None:
        self._account = account
        self._glue: dict[str, tuple[str, ...] | None] = {}

    def present(self, name: str) -> Delegation | None:
        """None if the registry has not shown it to us."""
        stored = self._account.store.objects.get(Kind.DOMAIN, name)
        if stored is None or stored.read_at is None:
            return None
        if stored.holding is not Holding.OURS and not stored.statuses:
            return None
        parts = (part for part in stored.response.extensions if isinstance(part, HasAnchors))
        domain = stored.response.require(Domain)
        own = Delegation(
            name,
            tuple(map(self._server, domain.nameservers)),
            frozenset(line for part in parts for line in part.anchors()),
            self._are_anchors_shown(),
        )
        return self._with_sets(own, sets_of(domain))

    def intended(self, plan: Plan) -> tuple[Delegation, ...]:
        """Those that the plan changes. Of a host's users, only the first few."""
        hosts: dict[str, Server] = {}  # by the name that each has had so far
        changed: dict[str, Delegation] = {}
        for command, held in ((step.command, step.on) for step in plan.steps):
            if isinstance(command, HostCreate):
                hosts[command.name] = Server(command.name, _addresses(command.addresses), True)
            elif isinstance(command, HostUpdate) and isinstance(held, Host):
                if server := _edited(held, command):
                    hosts[command.name] = server
                    changed |= {item.name: item for item in self._users(command.name)}
            elif isinstance(command, DomainUpdate) and _bears_on_dns(command):
                before = changed.get(command.name) or self.present(command.name)
                if before and (after := self._with_sets(before, sets_of(command))):
                    changed[command.name] = self._updated(after, command)
            elif isinstance(command, SetUpdate):
                changed |= {item.name: item for item in self._users_after(command)}
        return tuple(_with_hosts(item, hosts) for item in changed.values())

    def _with_sets(self, delegation: Delegation, sets: Mapping[Kind, str]) -> Delegation | None:
        """None if one of them has not been read."""
        for kind, name in sets.items():
            stored = self._account.store.objects.get(kind, name)
            held = stored.response.find(ObjectSet) if stored else None
            if name and held is None:
                return None
            parts = held.parts if held else SetParts()
            if kind is Kind.NSSET:
                servers = tuple(map(self._server, parts.nameservers))
                delegation = replace(delegation, servers=servers)
            else:
                delegation = replace(delegation, anchors=frozenset(parts.keys))
        return delegation

    def _users_after(self, update: SetUpdate) -> Iterator[Delegation]:
        add, remove = update.add, update.remove
        if not any(side.nameservers or side.keys for side in (add, remove)):
            return
        of_servers = DomainUpdate("", DomainParts(add.nameservers), DomainParts(remove.nameservers))
        objects = self._account.store.objects
        names = objects.domains_using(update.kind, update.name, MOST_USERS_OF_A_HOST)
        for before in filter(None, map(self.present, names)):
            anchors = before.anchors.difference(remove.keys).union(add.keys)
            yield replace(self._updated(before, of_servers), anchors=anchors)

    def _updated(self, before: Delegation, update: DomainUpdate) -> Delegation:
        added = tuple(map(self._server, update.add.nameservers))
        named = (*update.remove.nameservers, *update.add.nameservers)
        gone = {canonical(Kind.HOST, item.name) for item in named}
        anchors = before.anchors
        for extension in update.extensions:
            if isinstance(extension, ChangesAnchors):
                anchors = extension.anchors_after(anchors)
        kept = (server for server in before.servers if server.name not in gone)
        return replace(before, servers=(*kept, *added), anchors=anchors)

    def _are_anchors_shown(self) -> bool:
        if self._account.recorder.latest_greeting is None or self._account.features.has(
            Kind.KEYSET
        ):
            return True
        return any(declared("wire", "SHOWS_ANCHORS", self._account.features.services))

    def _users(self, host: str) -> list[Delegation]:
        names = self._account.store.objects.domains_using(Kind.HOST, host, MOST_USERS_OF_A_HOST)
        above = filter(None, [superordinate(self._account, host)])
        found = filter(None, map(self.present, dict.fromkeys((*above, *names))))
        return [item for item in found if any(server.name == host for server in item.servers)]

    def _server(self, listed: NameServer) -> Server:
        name = canonical(Kind.HOST, listed.name)
        if listed.addresses or not self._account.features.hosts:
            return Server(name, _addresses(listed.addresses))
        if name not in self._glue:
            self._glue[name] = self._stored_glue(name)
        return Server(name, self._glue[name])

    def _stored_glue(self, name: str) -> tuple[str, ...] | None:
        host = self._account.store.objects.get(Kind.HOST, name)
        if host is None or host.holding is Holding.GONE or not isinstance(host.info, Host):
            return None
        # Some registries show the addresses to the host's own registrar alone.
        return _addresses(host.info.addresses) or (() if host.holding is Holding.OURS else None)


def _bears_on_dns(update: DomainUpdate) -> bool:
    signs = any(isinstance(extension, ChangesAnchors) for extension in update.extensions)
    return bool(signs or sets_of(update) or update.add.nameservers or update.remove.nameservers)


def _addresses(addresses: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(canonical_address, addresses)))


def _edited(host: Host, update: HostUpdate) -> Server | None:
    if not (update.add.addresses or update.remove.addresses or update.new_name):
        return None
    removed = _addresses(update.remove.addresses)
    kept = (address for address in _addresses(host.addresses) if address not in removed)
    return Server(update.new_name or update.name, _addresses((*kept, *update.add.addresses)), True)


def _with_hosts(delegation: Delegation, hosts: Mapping[str, Server]) -> Delegation:
    return replace(delegation, servers=tuple(hosts.get(s.name, s) for s in delegation.servers))
