"""Asking the registry about objects, and keeping what it says."""

import asyncio
import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile

from console.epp.command import Command, CommandExtension
from console.epp.contact import ContactInfo
from console.epp.domain import Domain, DomainInfo
from console.epp.host import HostInfo
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.objects import Availability, Check, Checked, ObjectInfo
from console.epp.response import Response
from console.epp.results import Code, Refused
from console.epp.transfer import Transfer, TransferState
from console.epp.values import AuthInfo
from console.errors import ConsoleError, LinkError, ProtocolError
from console.i18n import tr
from console.session.exchange import Answer
from console.store.journal import Outcome
from console.store.objects import Holding, StoredObject, used_by
from console.store.transfers import TransferRow
from console.workflows.registry import Registry
from console.workflows.together import in_order
from console.workflows.wording import describe_transfer_status

_RECENT = 50
_HOLDING_AFTER_REFUSAL = {Code.NOT_FOUND: Holding.GONE, Code.NOT_AUTHORISED: Holding.FOREIGN}


def info_command(kind: Kind, name: str, code: AuthInfo | None = None) -> Command[ObjectInfo]:
    if kind is Kind.HOST:
        return HostInfo(name)
    return DomainInfo(name, code) if kind is Kind.DOMAIN else ContactInfo(name, code)


def check_batches(
    registry: Registry, kind: Kind, names: Sequence[str]
) -> Iterator[tuple[str, ...]]:
    size = registry.profile.check_batch
    by_ending = kind is not Kind.CONTACT and any(
        e.checks_one_ending for e in registry.features.extensions
    )
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault(name.rpartition(".")[2] if by_ending else "", []).append(name)
    for group in groups.values():
        yield from (tuple(group[start : start + size]) for start in range(0, len(group), size))


def answers_by_name(
    kind: Kind, names: Sequence[str], response: Response
) -> dict[str, Availability]:
    """A registry may reorder its answers, respell the names or leave some out."""
    results = response.require(Checked).results
    answers = {canonical(kind, result.name).casefold(): result for result in results}
    return {name: answers[name.casefold()] for name in names if name.casefold() in answers}


async def check(
    registry: Registry, kind: Kind, names: Sequence[str], extra: tuple[CommandExtension, ...] = ()
) -> dict[str, Availability]:
    answers: dict[str, Availability] = {}
    for batch in check_batches(registry, kind, names):
        answer = await registry.query(Check(kind, batch, extensions=extra))
        answers |= answers_by_name(kind, batch, answer.response)
    return answers


def holding_of(registry: Registry, kind: Kind, name: str, answer: Answer) -> Holding:
    info = answer.response.require(ObjectInfo)
    if info.kind is not kind or canonical(kind, info.name).casefold() != name.casefold():
        raise ProtocolError(
            tr(
                "Asked about {name}, the registry answered about {other}.",
                name=name,
                other=info.name,
            ),
            entry_id=answer.entry_id,
        )
    return Holding.OURS if registry.profile.is_us(info.sponsor) else Holding.FOREIGN


async def fetch(registry: Registry, kind: Kind, name: str, code: AuthInfo | None = None) -> Answer:
    """One info, stored. A refusal that says the object has left us is stored too."""
    try:
        answer = await registry.query(info_command(kind, name, code))
    except Refused as refusal:
        for refusal_code, holding in _HOLDING_AFTER_REFUSAL.items():
            if refusal.code == refusal_code:
                registry.objects.set_holding(kind, name, holding)
                registry.listener.changed()
        raise
    holding = holding_of(registry, kind, name, answer)
    registry.objects.save(answer.response.require(ObjectInfo), name, answer.frame.text, holding)
    registry.listener.changed()
    return answer


async def read(
    registry: Registry, kind: Kind, name: str, code: AuthInfo | None = None
) -> ObjectInfo:
    """Read an object, with its transfer if it has one; what it links to follows unasked."""
    before = registry.objects.get(kind, name)
    try:
        info = (await fetch(registry, kind, name, code)).response.require(ObjectInfo)
    except Refused as refusal:
        if refusal.code == Code.NOT_FOUND and before:
            _settle_pending(registry, "delete", kind, name, Outcome.APPLIED, tr("It was purged."))
        if refusal.code in _HOLDING_AFTER_REFUSAL and before:
            await _follow_links(registry, before, None)
        raise
    if before and "pendingDelete" in set(before.statuses) - info.status_codes:
        _settle_ended_deletion(registry, kind, name)
    known_transfer = registry.transfers.get(kind, name)
    in_transfer = "pendingTransfer" in info.status_codes and registry.profile.is_us(info.sponsor)
    if kind is not Kind.HOST and (in_transfer or (known_transfer and known_transfer.pending)):
        with contextlib.suppress(Refused):
            await query_transfer(registry, kind, name)
    await _follow_links(registry, before, info)
    return info


async def read_if_possible(registry: Registry, kind: Kind, name: str) -> ObjectInfo | None:
    try:
        return await read(registry, kind, name)
    except Refused:
        return None


async def read_all(registry: Registry, kind: Kind, names: Sequence[str]) -> list[str]:
    """Read them, as many at once as the profile allows. Returns those that were refused."""
    results = in_order(registry.profile.lanes, partial(read_if_possible, registry, kind), names)
    return [name async for name, info in results if info is None]


async def read_what_was_changed(registry: Registry) -> None:
    """A link that broke just after a change left the old expiry on show, which invites a repeat."""
    for key in sorted(set(registry.journal.changed_and_not_read()) - registry.unreadable):
        try:
            await read_if_possible(registry, *key)
        except ConsoleError as error:
            # If this very reading breaks the link, it must not do so after every reconnection.
            registry.unreadable.add(key)
            if isinstance(error, LinkError):
                return


async def read_unknown_links(registry: Registry, most: int) -> None:
    """The hosts and contacts that a bulk refresh came across, and did not stop to read."""
    for kind in filter(registry.features.has, (Kind.CONTACT, Kind.HOST)):
        names = await asyncio.to_thread(registry.objects.used_but_unknown, kind, most)
        wanted = [name for name in names if (kind, name) not in registry.unreadable]
        registry.unreadable.update((kind, name) for name in await read_all(registry, kind, wanted))


async def _follow_links(
    registry: Registry, before: StoredObject | None, info: ObjectInfo | None
) -> None:
    old = (
        before.response.find(Domain)
        if before and before.read_at and before.holding is Holding.OURS
        else None
    )
    new = info if isinstance(info, Domain) and registry.profile.is_us(info.sponsor) else None
    old_hosts, new_hosts = (
        {(Kind.HOST, canonical(Kind.HOST, host)) for host in domain.subordinate_hosts}
        if domain
        else set()
        for domain in (old, new)
    )
    old_links, new_links = (used_by(domain) if domain else set() for domain in (old, new))
    unknown = {link for link in new_links | new_hosts if registry.objects.row(*link) is None}
    # Hosts move with their domain, and "in use" changes with the links.
    stale = (old_hosts ^ new_hosts) | (old_links ^ new_links if old else set())
    for link in sorted((unknown | stale) - registry.unreadable):
        if registry.features.has(link[0]):
            try:
                await fetch(registry, *link)
            except Refused:
                registry.unreadable.add(link)


async def query_transfer(registry: Registry, kind: Kind, name: str) -> TransferState:
    try:
        response = await registry.ask(Transfer(kind, name, "query"))
    except Refused as refusal:
        known = registry.transfers.get(kind, name)
        over = (Code.NO_TRANSFER_PENDING, Code.NOT_FOUND, Code.NOT_AUTHORISED)
        if known and known.pending and refusal.code in over:
            registry.transfers.save(replace(known, status="ended", pending=False))
            registry.listener.changed()
        raise
    state = response.require(TransferState)
    note_transfer(registry, state)
    return state


def note_transfer(registry: Registry, state: TransferState, *, from_message: bool = False) -> None:
    name = canonical(state.kind, state.name)
    known = registry.transfers.get(state.kind, name)
    if from_message and known and _is_older_news(state, known):
        return
    incoming = registry.profile.is_us(state.requester)
    other = state.actor if incoming else state.requester
    if registry.profile.is_us(other) and known:  # we cancelled, so the actor is us
        other = known.other_registrar
    registry.transfers.save(
        TransferRow(
            *(state.kind, name, state.status, state.is_pending, incoming, other or ""),
            *(state.requested, state.act_by, state.expires),
        )
    )
    if not state.is_pending:
        outcome = Outcome.APPLIED if state.is_approved else Outcome.NOT_APPLIED
        note = describe_transfer_status(state.status)
        _settle_pending(registry, "transfer-request", state.kind, name, outcome, note)
    registry.listener.changed()


def _is_older_news(state: TransferState, known: TransferRow) -> bool:
    """A message can wait in the queue for days, while a query has told the rest of the story."""
    if state.requested is None or known.requested is None:
        return False
    gap = (state.requested - known.requested).total_seconds()
    return gap <= -1 or (gap < 1 and state.is_pending and not known.pending)


def _settle_ended_deletion(registry: Registry, kind: Kind, name: str) -> None:
    """If we went on to restore it, the deletion had happened. If not, it never came to pass."""
    changes = registry.journal.history(kind, name, _RECENT)
    later = takewhile(lambda entry: entry.intent.verb != "delete", changes)
    was_restored = any(entry.outcome in (Outcome.APPLIED, Outcome.PENDING) for entry in later)
    outcome = Outcome.APPLIED if was_restored else Outcome.NOT_APPLIED
    _settle_pending(registry, "delete", kind, name, outcome, tr("It was undone."))


def _settle_pending(
    registry: Registry, verb: str, kind: Kind, name: str, outcome: Outcome, note: str
) -> None:
    """For pending actions whose end shows on the object, with or without a message."""
    for entry in registry.journal.history(kind, name, _RECENT):
        if entry.intent.verb == verb and entry.outcome is Outcome.PENDING:
            registry.journal.settle(entry.id, outcome, note, Outcome.PENDING)
