"""Asking the registry about objects, and keeping what it says."""

import asyncio
import contextlib
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import takewhile

from console.epp.domain import Domain
from console.epp.names import canonical
from console.epp.namespaces import SETS, Kind
from console.epp.objects import ObjectInfo
from console.epp.results import Code, Refused
from console.epp.snapshots import Change
from console.epp.values import AuthInfo
from console.errors import ConsoleError, LinkError
from console.i18n import tr
from console.safety.account import Account
from console.safety.fetching import HOLDING_AFTER_REFUSAL, fetch, others_claim
from console.safety.settling import review
from console.safety.transfer_states import query_transfer
from console.store.journal import Outcome
from console.store.objects import Holding, StoredObject
from console.store.readings import used_by
from console.store.transfers import OFFERED
from console.workflows.concurrency import in_order

_RECENT = 50
_LATEST = 3


async def read(account: Account, kind: Kind, name: str, code: AuthInfo | None = None) -> ObjectInfo:
    """Read an object, with its transfer if it has one; what it links to follows unasked."""
    await review(account, name)
    before = account.store.objects.get(kind, name)
    try:
        info = (await fetch(account, kind, name, code)).response.require(ObjectInfo)
    except Refused as refusal:
        if refusal.code == Code.NOT_FOUND and before:
            _settle_deletion(account, kind, name, Outcome.APPLIED, tr("It was purged."))
        if refusal.code in HOLDING_AFTER_REFUSAL and before:
            await _follow_links(account, kind, name, before, None)
        raise
    leaving = account.features.registry.description.pending_statuses("delete")
    if before and info.statuses and leaving.isdisjoint(info.status_codes):
        if "pendingDelete" in before.statuses:
            _settle_ended_deletion(account, kind, name)
        elif not leaving.isdisjoint(before.statuses):
            _settle_deletion(account, kind, name, Outcome.NOT_APPLIED, tr("It was not confirmed."))
    known_transfer = account.store.transfers.get(kind, name)
    in_transfer = "pendingTransfer" in info.status_codes and not others_claim(account, info)
    can_ask = kind is not Kind.HOST and account.features.offers("transfer-query", kind)
    if known_transfer and known_transfer.status == OFFERED and account.profile.is_us(info.sponsor):
        account.store.transfers.end(known_transfer)
    elif can_ask and (in_transfer or (known_transfer and known_transfer.pending)):
        with contextlib.suppress(Refused):
            await query_transfer(account, kind, name)
    await _follow_links(account, kind, name, before, info)
    return info


async def read_if_possible(account: Account, kind: Kind, name: str) -> ObjectInfo | None:
    try:
        return await read(account, kind, name)
    except Refused:
        return None


async def read_all(account: Account, kind: Kind, names: Sequence[str]) -> list[str]:
    """Read them, as many at once as the profile allows. Returns those that were refused."""
    results = in_order(account.profile.lanes, partial(read_if_possible, account, kind), names)
    return [name async for name, info in results if info is None]


async def read_what_was_changed(account: Account) -> None:
    """A link that broke just after a change left the old expiry on show, which invites a repeat."""
    for key in sorted(set(account.store.journal.changed_and_not_read()) - account.unreadable):
        try:
            await read_if_possible(account, *key)
        except ConsoleError as error:
            # If this very reading breaks the link, it must not do so after every reconnection.
            account.unreadable.add(key)
            if isinstance(error, LinkError):
                return


async def read_unknown_links(account: Account, most: int) -> None:
    """The hosts and contacts that a bulk refresh came across, and did not stop to read."""
    for kind in filter(account.features.has, (Kind.CONTACT, Kind.HOST, *SETS)):
        names = await asyncio.to_thread(account.store.objects.used_but_unknown, kind, most)
        wanted = [name for name in names if (kind, name) not in account.unreadable]
        account.unreadable.update((kind, name) for name in await read_all(account, kind, wanted))


async def read_unknown_sets(account: Account, sets: Mapping[Kind, str]) -> None:
    """The DNS check of a plan needs what is in them."""
    for kind, name in sets.items():
        if name and account.store.objects.row(kind, name) is None:
            await read_if_possible(account, kind, name)


async def _follow_links(
    account: Account, kind: Kind, name: str, before: StoredObject | None, info: ObjectInfo | None
) -> None:
    old = (
        before.response.find(Domain)
        if before and before.read_at and before.holding is Holding.OURS
        else None
    )
    new = info if isinstance(info, Domain) and not others_claim(account, info) else None
    old_hosts, new_hosts = (
        {(Kind.HOST, canonical(Kind.HOST, host)) for host in domain.subordinate_hosts}
        if domain
        else set()
        for domain in (old, new)
    )
    old_links, new_links = (used_by(domain) if domain else set() for domain in (old, new))
    unknown = {link for link in new_links | new_hosts if account.store.objects.row(*link) is None}
    # Hosts move with their domain, and "in use" changes with the links.
    stale = (old_hosts ^ new_hosts) | (old_links ^ new_links if old else set())
    stale |= _links_changed(account, name, new_links) if kind is Kind.DOMAIN else set()
    for link in sorted((unknown | stale) - account.unreadable):
        if account.features.has(link[0]):
            try:
                await fetch(account, *link)
            except Refused:
                account.unreadable.add(link)


def _links_changed(
    account: Account, domain: str, used: set[tuple[Kind, str]]
) -> set[tuple[Kind, str]]:
    """What its latest changes began or ceased to use, and has not been read since.

    The reading before this one does not tell: a new domain has none, and a relock or a verdict
    may have stored the new state already.
    """
    stale = set()
    for event in account.store.history.of(Kind.DOMAIN, domain, _LATEST):
        for kind, name in (link for change in event.changes for link in _links_in(change)):
            row = account.store.objects.row(kind, name)
            is_right = row and (kind, name) in used and "linked" in row.statuses
            if row and row.read_at and row.read_at <= event.at and not is_right:
                stale.add((kind, name))
    return stale


def _links_in(change: Change) -> list[tuple[Kind, str]]:
    if change.field in SETS:
        return [(Kind(change.field), name) for name in (change.before, change.after) if name]
    if change.field == "registrant":
        return [(Kind.CONTACT, name) for name in (change.before, change.after) if name]
    if change.field == "contacts":
        return [(Kind.CONTACT, item.split(" ", 1)[1]) for item in change.added | change.removed]
    if change.field == "nameservers":
        return [(Kind.HOST, item.split()[0]) for item in change.added | change.removed]
    return []


def _settle_ended_deletion(account: Account, kind: Kind, name: str) -> None:
    """If we went on to restore it, the deletion had happened. If not, it never came to pass."""
    changes = account.store.journal.history(kind, name, _RECENT)
    later = takewhile(lambda entry: entry.intent.verb != "delete", changes)
    was_restored = any(entry.took_effect for entry in later)
    outcome = Outcome.APPLIED if was_restored else Outcome.NOT_APPLIED
    _settle_deletion(account, kind, name, outcome, tr("It was undone."))


def _settle_deletion(account: Account, kind: Kind, name: str, outcome: Outcome, note: str) -> None:
    """The end of a pending deletion shows on the object, with or without a message."""
    for entry in account.store.journal.history(kind, name, _RECENT):
        if entry.intent.verb == "delete" and entry.outcome is Outcome.PENDING:
            account.store.journal.settle(entry, outcome, note)
