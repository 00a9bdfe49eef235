"""Did a command take effect? The registry is asked; None means that it cannot be told."""

from collections.abc import Awaitable, Callable
from datetime import datetime, time, timedelta

from console.epp.contact import Contact, ContactDetails, ContactUpdate
from console.epp.domain import Domain, DomainRenew, DomainUpdate
from console.epp.extensions.table import VERBS
from console.epp.host import Host, HostUpdate
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.poll import PollRequest
from console.epp.recall import body_of, extension_evidence, recall
from console.epp.results import Code, Refused
from console.epp.values import AuthInfo, Status
from console.session.exchange import Answer
from console.store.journal import Entry, Outcome
from console.workflows.reading import fetch, query_transfer
from console.workflows.registry import Registry
from console.workflows.typed import canonical_address

Verdict = Outcome | None
_CLOCK_MARGIN = timedelta(seconds=60)
_TRANSFER_ENDINGS = {
    "transfer-approve": "clientapproved",
    "transfer-reject": "clientrejected",
    "transfer-cancel": "clientcancelled",
}


def sent_code_key(entry_id: int) -> str:
    """Where a new transfer code waits while it is unknown whether the registry took it."""
    return f"sent-code/{entry_id}"


async def find_verdict(registry: Registry, entry: Entry) -> Verdict:
    intent = entry.intent
    if intent.verb == "poll-ack":
        return await _of_ack(registry, intent.target)
    if intent.kind is None or not intent.target or (judge := _JUDGES.get(intent.verb)) is None:
        return None
    return await judge(registry, entry, intent.kind)


def _applied_if(condition: bool) -> Outcome:
    return Outcome.APPLIED if condition else Outcome.NOT_APPLIED


def _since_sent(entry: Entry, moment: datetime) -> bool:
    sent = entry.sent + entry.clock_skew
    day_only = moment.time() == time()  # some registries give no time of day
    return moment >= sent - (timedelta(days=1) if day_only else _CLOCK_MARGIN)


async def _fetch_if_there(registry: Registry, kind: Kind, name: str) -> Answer | None:
    try:
        return await fetch(registry, kind, name)
    except Refused as refusal:
        if refusal.code == Code.NOT_FOUND:
            return None
        raise


async def _of_create(registry: Registry, entry: Entry, kind: Kind) -> Verdict:
    try:
        info = (await fetch(registry, kind, entry.intent.target)).response.require(ObjectInfo)
    except Refused as refusal:
        return (
            Outcome.NOT_APPLIED if refusal.code in (Code.NOT_FOUND, Code.NOT_AUTHORISED) else None
        )
    if not registry.profile.is_us(info.sponsor):
        return Outcome.NOT_APPLIED
    if "pendingCreate" in info.status_codes:
        return Outcome.PENDING
    return _applied_if(_since_sent(entry, info.created)) if info.created else None


async def _of_delete(registry: Registry, entry: Entry, kind: Kind) -> Verdict:
    if (answer := await _fetch_if_there(registry, kind, entry.intent.target)) is None:
        return Outcome.APPLIED
    info = answer.response.require(ObjectInfo)
    if "pendingDelete" in info.status_codes:
        return Outcome.PENDING
    # Deleted, and taken again since.
    return _applied_if(info.created is not None and info.created > entry.sent + entry.clock_skew)


async def _of_renew(registry: Registry, entry: Entry, kind: Kind) -> Verdict:
    renewal = recall(entry.intent, entry.request)
    domain = (await fetch(registry, kind, entry.intent.target)).response.require(Domain)
    if not isinstance(renewal, DomainRenew) or domain.expires is None:
        return None
    if "pendingRenew" in domain.status_codes:
        return Outcome.PENDING
    expiry = domain.expires.date()
    if expiry <= renewal.current_expiry:
        return Outcome.NOT_APPLIED
    if renewal.period is None:
        return Outcome.APPLIED
    # A day's slack: summer time can move a local midnight, and registries differ on 29 February.
    off_by = abs(expiry - renewal.period.after(renewal.current_expiry))
    return Outcome.APPLIED if off_by <= timedelta(days=1) else None


async def _of_update(registry: Registry, entry: Entry, kind: Kind) -> Verdict:
    update = recall(entry.intent, entry.request)
    answer = await _fetch_if_there(registry, kind, entry.intent.target)
    if answer is None and isinstance(update, HostUpdate) and update.new_name:
        answer = await _fetch_if_there(registry, kind, canonical(kind, update.new_name))
    if answer is None:
        return None
    info = answer.response.require(ObjectInfo)
    if "pendingUpdate" in info.status_codes:
        return Outcome.PENDING
    facts: list[bool] = []
    if isinstance(update, DomainUpdate) and isinstance(info, Domain):
        facts = _domain_facts(update, info)
    elif isinstance(update, HostUpdate) and isinstance(info, Host):
        facts = _host_facts(update, info)
    elif isinstance(update, ContactUpdate) and isinstance(info, Contact):
        facts = _status_facts(update.add, update.remove, info)
        facts += _detail_facts(update.change, info.details)
    if isinstance(update, DomainUpdate | ContactUpdate) and update.auth_info:
        facts += await _code_facts(registry, entry, update.auth_info, answer)
    facts += extension_evidence(entry.request, answer.response)
    if facts and len(set(facts)) == 1:
        return _applied_if(facts[0])
    untouched = info.updated is not None and not _since_sent(entry, info.updated)
    return Outcome.NOT_APPLIED if untouched else None


def _set_facts(added: set[object], removed: set[object], now: set[object]) -> list[bool]:
    """One truth for each change. What is both removed and added tells nothing."""
    return [item in now for item in added - removed] + [item not in now for item in removed - added]


def _status_facts(
    add: tuple[Status, ...], remove: tuple[Status, ...], info: ObjectInfo
) -> list[bool]:
    removed = {status.code for status in remove}
    reasons = {status.code: status.reason for status in info.statuses}
    facts = _set_facts({status.code for status in add}, set(removed), set(reasons))
    return facts + [reasons.get(item.code) == item.reason for item in add if item.code in removed]


def _domain_facts(update: DomainUpdate, domain: Domain) -> list[bool]:
    added, removed, now = (
        {
            *(canonical(Kind.HOST, server.name) for server in side.nameservers),
            *((contact.role, contact.id.casefold()) for contact in side.contacts),
        }
        for side in (update.add, update.remove, domain)
    )
    facts = _set_facts(set(added), set(removed), set(now))
    glue = {canonical(Kind.HOST, item.name): item.addresses for item in domain.nameservers}
    for server in update.add.nameservers:
        if (name := canonical(Kind.HOST, server.name)) in removed:
            facts.append(_addresses(server.addresses) == _addresses(glue.get(name, ())))
    if update.registrant is not None:
        facts.append(update.registrant.casefold() == (domain.registrant or "").casefold())
    return facts + _status_facts(update.add.statuses, update.remove.statuses, domain)


def _addresses(addresses: tuple[str, ...]) -> set[object]:
    return set(map(canonical_address, addresses))


def _host_facts(update: HostUpdate, host: Host) -> list[bool]:
    sides = (update.add.addresses, update.remove.addresses, host.addresses)
    facts = _set_facts(*map(_addresses, sides))
    if update.new_name:
        facts.append(canonical(Kind.HOST, update.new_name) == canonical(Kind.HOST, host.name))
    return facts + _status_facts(update.add.statuses, update.remove.statuses, host)


def _detail_facts(change: ContactDetails, now: ContactDetails) -> list[bool]:
    pairs: list[tuple[object, object]] = [(change.email, now.email)]
    for sent, held in ((change.voice, now.voice), (change.fax, now.fax)):
        if sent:
            pairs.append((sent if sent.number else "", held if held and held.number else ""))
    if change.disclosure:
        sent_fields, held_fields = (
            {(side.show, field) for field in side.fields} if side else set()
            for side in (change.disclosure, now.disclosure)
        )
        pairs.append((sent_fields, held_fields))
    forms = {postal.form: postal for postal in now.postal}
    for postal in change.postal:
        there = forms.get(postal.form)
        pairs += [
            (postal.name, there and there.name),
            (postal.organisation, (there and there.organisation) or ""),
            (postal.address, there and there.address),
        ]
    return [sent == held for sent, held in pairs if sent is not None]


async def _code_facts(
    registry: Registry, entry: Entry, sent: AuthInfo, answer: Answer
) -> list[bool]:
    if not sent.password:
        return [False] if answer.frame.secrets else []
    code = await registry.secrets.get(registry.profile.secret_key(sent_code_key(entry.id)))
    return [code in answer.frame.secrets] if code and answer.frame.secrets else []


async def _of_transfer_request(registry: Registry, entry: Entry, kind: Kind) -> Verdict:
    try:
        state = await query_transfer(registry, kind, entry.intent.target)
    except Refused as refusal:
        no_party = refusal.code in (Code.NO_TRANSFER_PENDING, Code.NOT_AUTHORISED, Code.NOT_FOUND)
        return Outcome.NOT_APPLIED if no_party else None
    if not registry.profile.is_us(state.requester):
        return Outcome.NOT_APPLIED
    if state.requested is None:
        return None
    if not _since_sent(entry, state.requested):
        return Outcome.NOT_APPLIED
    return Outcome.PENDING if state.is_pending else _applied_if(state.is_approved)


async def _of_transfer_answer(registry: Registry, entry: Entry, kind: Kind) -> Verdict:
    state = await query_transfer(registry, kind, entry.intent.target)
    return _applied_if(state.status.lower() == _TRANSFER_ENDINGS[entry.intent.verb])


async def _of_extension_verb(registry: Registry, entry: Entry, kind: Kind) -> Verdict:
    answer = await _fetch_if_there(registry, kind, entry.intent.target)
    took_effect = VERBS[entry.intent.verb].took_effect
    verdict = took_effect(body_of(entry.request), answer.response if answer else None)
    return None if verdict is None else _applied_if(verdict)


async def _of_ack(registry: Registry, queue_id: str) -> Verdict:
    response = await registry.ask(PollRequest())
    head = response.queue.id if response.queue and response.code != Code.QUEUE_EMPTY else None
    if head != queue_id:
        registry.inbox.mark_acknowledged(queue_id)
    return _applied_if(head != queue_id)


_JUDGES: dict[str, Callable[[Registry, Entry, Kind], Awaitable[Verdict]]] = {
    "create": _of_create,
    "delete": _of_delete,
    "renew": _of_renew,
    "update": _of_update,
    "transfer-request": _of_transfer_request,
    **dict.fromkeys(_TRANSFER_ENDINGS, _of_transfer_answer),
    **dict.fromkeys(VERBS, _of_extension_verb),
}
