"""Did a command take effect? A judge for each verb asks the registry, and weighs what it says."""

from collections.abc import Awaitable, Callable
from datetime import timedelta

from console.epp.contact import ContactUpdate
from console.epp.domain import Domain, DomainRenew, DomainUpdate
from console.epp.extending import extension_verb
from console.epp.host import HostUpdate
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.national.effects import EFFECTS
from console.epp.objects import ObjectInfo
from console.epp.recall import body_of, recall
from console.epp.response import Response
from console.epp.sets import SetUpdate
from console.epp.statuses import DELETION_SCHEDULED
from console.epp.values import Period
from console.safety import own_verdicts, transfer_verdicts
from console.safety.account import Account
from console.safety.evidence import Evidence, Verdict, is_same_command, is_since
from console.safety.fetching import fetch, fetch_if_there
from console.safety.keeping import judge_ack
from console.safety.wishes import find, is_same_day
from console.session.exchange import Answer
from console.store.journal import Entry, Outcome

_AUTO_RENEWED, _RENEWED = "autoRenewPeriod", "renewPeriod"


def sent_code_key(entry_id: int) -> str:
    """Where a new transfer code waits while it is unknown whether the registry took it."""
    return f"sent-code/{entry_id}"


async def find_verdict(account: Account, entry: Entry) -> Verdict:
    """Raises Refused where the registry will not say, which proves nothing."""
    intent, evidence = entry.intent, Evidence(account, entry)
    if intent.verb == "poll-ack":
        return await judge_ack(evidence)
    judge = _of_extension_verb if extension_verb(intent.verb) else _JUDGES.get(intent.verb)
    if intent.verb in EFFECTS and intent.target:
        verdict = await own_verdicts.judge(evidence)
    elif intent.kind and intent.target and judge:
        verdict = await judge(evidence, intent.kind)
    else:
        return None
    rivals = rivals_of(account, entry)
    if verdict is Outcome.NOT_APPLIED:
        rivals = [other for other in rivals if _may_have_undone(other, evidence)]
    return None if rivals and not evidence.was_accepted else verdict


def rivals_of(account: Account, entry: Entry) -> list[Entry]:
    return Evidence(account, entry).rivals(_latest_reading(account, entry))


async def may_have_landed_last(account: Account, entry: Entry) -> bool:
    """The object shows what this update asked for, though a later one asked for the opposite."""

    def opponent() -> Entry | None:
        latest = max(rivals_of(account, entry), key=lambda other: other.ended, default=entry)
        return None if is_same_command(entry, latest) or latest.outcome is Outcome.SENT else latest

    if entry.intent.verb != "update" or not entry.intent.kind or not opponent():
        return False
    answer = await fetch_if_there(account, entry.intent.kind, entry.intent.target)
    latest = opponent()  # another may have left meanwhile
    if not answer or not latest or Evidence(account, latest).is_untouched(answer.response):
        return False
    ours, theirs = (find(e.intent, e.request, answer.response).values() for e in (entry, latest))
    return False in theirs and False not in ours


def _latest_reading(account: Account, entry: Entry) -> Response | None:
    stored = entry.intent.kind and account.store.objects.get(entry.intent.kind, entry.intent.target)
    return stored.response if stored else None


def _may_have_undone(other: Entry, evidence: Evidence) -> bool:
    entry = evidence.entry
    if entry.intent.verb != "update":
        is_opposed = other.intent.verb != entry.intent.verb
        return other.id > entry.id and is_opposed and not other.may_land_late
    if other.id > entry.id and not other.may_land_late:
        return True
    # One that was sent earlier may have landed later.
    is_unplaced = other.is_open or other.may_land_late or other.ended > entry.sent
    is_untouched = evidence.is_untouched(_latest_reading(evidence.account, entry))
    return is_unplaced and not is_same_command(entry, other) and not is_untouched


def _has_status(*codes: str) -> Callable[[Response | None], bool | None]:
    def shows(reading: Response | None) -> bool | None:
        statuses = reading.require(ObjectInfo).status_codes if reading else None
        return not statuses.isdisjoint(codes) if statuses else None

    return shows


def _pending(evidence: Evidence, verb: str) -> frozenset[str]:
    return evidence.account.features.registry.description.pending_statuses(verb)


async def _of_create(evidence: Evidence, kind: Kind) -> Verdict:
    account, entry = evidence.account, evidence.entry
    ids = account.features.registry.description.contact.ids if kind is Kind.CONTACT else "ours"
    if ids == "assigned":
        return None  # under an ID that only the lost answer had
    if (answer := await fetch_if_there(account, kind, entry.intent.target)) is None:
        is_assigned = kind is Kind.CONTACT and entry.intent.target.lower() in ("auto", "force")
        is_elsewhere = is_assigned or ids != "ours" or _may_be_respelt(evidence, kind)
        return None if is_elsewhere else Outcome.NOT_APPLIED
    info = answer.response.require(ObjectInfo)
    is_new = is_since(entry, info.created)
    if not (evidence.is_ours(info.sponsor) or evidence.is_ours(info.created_by)):
        # A new object under an ID that we do not know may be ours, under another name.
        is_others = info.sponsor and account.store.objects.has_read_any_of_ours()
        return Outcome.NOT_APPLIED if is_others or is_new is False else None
    if _pending(evidence, "create") & info.status_codes:
        return Outcome.NOT_APPLIED if is_new is False else Outcome.PENDING
    if evidence.was_accepted:
        return Outcome.APPLIED if info.statuses else None
    was_there = evidence.info_before
    if is_new is False or (was_there and info.created and was_there.created == info.created):
        return Outcome.NOT_APPLIED
    return Outcome.APPLIED if is_new else None


def _may_be_respelt(evidence: Evidence, kind: Kind) -> bool:
    """Only the lost answer had the name that was registered in its place."""
    replies = evidence.account.features.registry.description.replies.values()
    is_idn = any(label.startswith("xn--") for label in evidence.entry.intent.target.split("."))
    return kind is Kind.DOMAIN and is_idn and any(reply.respells for reply in replies)


async def _of_delete(evidence: Evidence, kind: Kind) -> Verdict:
    answer = await fetch_if_there(evidence.account, kind, evidence.entry.intent.target)
    now, was_there = answer.response if answer else None, evidence.info_before
    info = now.require(ObjectInfo) if now else None
    if (
        info
        and is_since(evidence.entry, info.created)
        and was_there
        and was_there.roid != info.roid
    ):
        now = None  # deleted, and taken again since
    elif info and not evidence.is_ours(info.sponsor):
        return None
    was_scheduled = was_there and DELETION_SCHEDULED in was_there.status_codes
    scheduled = [] if was_scheduled else [DELETION_SCHEDULED]
    is_deleted = _has_status(*_pending(evidence, "delete"), *scheduled)
    if now:
        return evidence.by_state(is_deleted, now, Outcome.PENDING)
    return evidence.by_state(lambda reading: reading is None or is_deleted(reading), None)


async def _of_renew(evidence: Evidence, kind: Kind) -> Verdict:
    entry = evidence.entry
    now = (await fetch(evidence.account, kind, entry.intent.target)).response
    renewal, domain = recall(entry.intent, entry.request), now.require(Domain)
    if (pending := _pending(evidence, "renew")) & domain.status_codes:
        return evidence.by_state(_has_status(*pending), now, Outcome.PENDING)
    moves_expiry = evidence.account.features.registry.description.renewal.moves_expiry
    if not isinstance(renewal, DomainRenew) or domain.expires is None or not moves_expiry:
        return None
    expiry, was = domain.expires.date(), evidence.info_before
    if expiry <= renewal.current_expiry + timedelta(days=1):
        return Outcome.NOT_APPLIED
    if isinstance(was, Domain) and was.expires == domain.expires:
        return Outcome.NOT_APPLIED
    # With no period the registry chooses one, so any later expiry may be ours.
    if renewal.period and not is_same_day(expiry, renewal.period.after(renewal.current_expiry)):
        return None
    is_explained = _moved_otherwise(evidence, renewal, now) and not evidence.was_accepted
    return None if is_explained else Outcome.APPLIED


def _moved_otherwise(evidence: Evidence, renewal: DomainRenew, now: Response) -> bool:
    """Whether a transfer, the registry's own renewal or another hand could explain the expiry."""
    domain, before = now.require(Domain), evidence.before
    if domain.sponsor and not evidence.is_ours(domain.sponsor):
        return True
    if evidence.is_others_work(domain):
        return True
    was = evidence.info_before
    is_new_transfer = was is None or was.transferred != domain.transferred
    if (
        is_new_transfer
        and domain.transferred
        and is_since(evidence.entry, domain.transferred) is not False
    ):
        return True
    if _is_in(now, _AUTO_RENEWED):
        was_expiry = was.expires if isinstance(was, Domain) else None
        is_same_term = was_expiry and is_same_day(was_expiry.date(), renewal.current_expiry)
        if not (before and is_same_term and _is_in(before, _AUTO_RENEWED)):
            return True
    was_due = renewal.current_expiry <= evidence.account.now().date() + timedelta(days=1)
    is_short = (renewal.period or Period(1)).months <= 12
    return was_due and is_short and not _is_in(now, _RENEWED)


def _is_in(reading: Response, stage: str) -> bool:
    return reading.is_in_stage(stage) or stage in reading.require(Domain).status_codes


async def _of_update(evidence: Evidence, kind: Kind) -> Verdict:
    account, entry = evidence.account, evidence.entry
    update = recall(entry.intent, entry.request)
    answer = await fetch_if_there(account, kind, entry.intent.target)
    if answer is None and isinstance(update, HostUpdate) and update.new_name:
        answer = await fetch_if_there(account, kind, canonical(kind, update.new_name))
    # Anyone but the sponsor may be shown a part only.
    if answer is None or not evidence.is_ours(answer.response.require(ObjectInfo).sponsor):
        return None
    if (pending := _pending(evidence, "update")) & answer.response.require(ObjectInfo).status_codes:
        return evidence.by_state(_has_status(*pending), answer.response, Outcome.PENDING)
    sets_code = isinstance(update, DomainUpdate | ContactUpdate | SetUpdate) and update.auth_info
    if sets_code and await _shows_sent_code(account, entry, answer):
        return Outcome.APPLIED
    before = evidence.before if evidence.info_before else None
    was_so = find(entry.intent, entry.request, before) if before else {}

    def shows(reading: Response | None) -> bool | None:
        if reading is before:
            return all(was_so.values())
        found = find(entry.intent, entry.request, answer.response)
        telling = {shown for wish, shown in found.items() if not was_so.get(wish)} - {None}
        return telling.pop() if len(telling) == 1 else None

    return evidence.by_state(shows, answer.response)


async def _shows_sent_code(account: Account, entry: Entry, answer: Answer) -> bool:
    """Another code proves nothing: it may be a placeholder or a hash."""
    code = await account.secrets.get(account.profile.secret_key(sent_code_key(entry.id)))
    return bool(code) and code in answer.frame.secrets


async def _of_extension_verb(evidence: Evidence, kind: Kind) -> Verdict:
    entry = evidence.entry
    answer = await fetch_if_there(evidence.account, kind, entry.intent.target)
    info = answer.response.require(ObjectInfo) if answer else None
    if info and not (info.statuses and evidence.is_ours(info.sponsor)):
        return None
    verb, body = extension_verb(entry.intent.verb), body_of(entry.request)
    assert verb is not None
    now = answer.response if answer else None
    return evidence.by_state(lambda reading: verb.took_effect(body, reading), now)


_JUDGES: dict[str, Callable[[Evidence, Kind], Awaitable[Verdict]]] = {
    "create": _of_create,
    "delete": _of_delete,
    "renew": _of_renew,
    "update": _of_update,
    "transfer-request": transfer_verdicts.of_request,
    **dict.fromkeys(transfer_verdicts.ENDINGS, transfer_verdicts.of_answer),
}
