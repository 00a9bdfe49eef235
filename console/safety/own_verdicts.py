"""The judges of a registry's own commands, by what each really does."""

from console.epp.document import parse
from console.epp.domain import Domain
from console.epp.namespaces import Kind
from console.epp.national.commands import recognise
from console.epp.national.effects import is_on_its_way_out
from console.epp.national.registry import Registry
from console.epp.national.replies import state_values
from console.epp.objects import ObjectInfo
from console.epp.response import Response
from console.epp.statuses import DELETION_SCHEDULED
from console.safety.evidence import Evidence, Verdict, is_since
from console.safety.fetching import fetch_if_there
from console.safety.transfer_verdicts import request_by_info
from console.store.journal import Outcome


def shows_effect(
    registry: Registry, verb: str, reading: Response, before: ObjectInfo | None
) -> bool | None:
    """Of the commands that leave the domain ours. None where no reading can show it."""
    info = reading.require(ObjectInfo)
    if verb == "undo-renew":
        was, now = (getattr(side, "expires", None) for side in (before, info))
        return now < was if was and now else None
    if verb == "reinstate":
        if reading.is_in_stage("pendingRestore") or "pendingRestore" in info.status_codes:
            return True
        is_clear = info.statuses and "pendingUpdate" not in info.status_codes
        return "pendingDelete" not in info.status_codes if is_clear else None
    fields = registry.description.fields_of(Kind.DOMAIN, "info")
    is_told = any(item.status == DELETION_SCHEDULED for item in fields) and state_values(reading)
    is_leaving = is_on_its_way_out(registry.description, info)
    if verb in ("schedule-delete", "cancel-delete") and (is_told or is_leaving):
        return is_leaving == (verb == "schedule-delete")
    return None


async def judge(evidence: Evidence) -> Verdict:
    account, intent = evidence.account, evidence.entry.intent
    if intent.kind is None:
        return await _of_case(evidence) if intent.verb == "take-over" else None
    if " " in intent.target:  # of several domains, no one reading tells
        return None
    if (answer := await fetch_if_there(account, intent.kind, intent.target)) is None:
        return None
    now, before = answer.response, evidence.info_before
    info = now.require(ObjectInfo)
    if intent.verb == "take-over":
        return request_by_info(evidence, info)
    if intent.verb == "give-away":
        return _of_giving(evidence, info)
    if not evidence.is_ours(info.sponsor):
        return None
    registry = account.features.registry
    if intent.verb == "change-holder":
        return _of_new_holder(evidence, now)
    if intent.verb == "undo-renew" and not evidence.is_before_fresh:
        return None
    return evidence.by_state(
        lambda reading: shows_effect(registry, intent.verb, reading, before) if reading else None,
        now,
    )


def _of_giving(evidence: Evidence, info: ObjectInfo) -> Verdict:
    """That it is still ours proves nothing: the other registrar may have yet to accept it."""
    before = evidence.info_before
    was_ours = before and evidence.is_ours(before.sponsor) and evidence.is_before_fresh
    was_leaving = before and "pendingTransfer" in before.status_codes
    has_left = info.sponsor and not evidence.is_ours(info.sponsor)
    return (
        Outcome.APPLIED
        if has_left and (evidence.was_accepted or (was_ours and not was_leaving))
        else None
    )


async def _of_case(evidence: Evidence) -> Verdict:
    """A domain that was offered comes to us by nothing but our answer."""
    for offer in evidence.account.store.transfers.in_case(evidence.entry.intent.target)[:1]:
        if answer := await fetch_if_there(evidence.account, offer.kind, offer.name):
            info = answer.response.require(ObjectInfo)
            if evidence.is_ours(info.sponsor):
                is_older = is_since(evidence.entry, info.transferred) is False
                return None if is_older else Outcome.APPLIED
            return Outcome.NOT_APPLIED if info.sponsor else None
    return None


def _of_new_holder(evidence: Evidence, now: Response) -> Verdict:
    """The old holder proves nothing: such a change often waits for their consent."""
    sent = recognise(parse(evidence.entry.request), evidence.account.features.registry.description)
    wanted = sent.texts("contact")[:1] if sent else []

    def shows(reading: Response | None) -> bool | None:
        holder = reading.require(Domain).registrant if reading else None
        return holder.casefold() == wanted[0].casefold() if holder and wanted else None

    return evidence.by_state(shows, now) if shows(now) else None
