"""The judges of transfer commands. Many registries answer no transfer query, so info stands in."""

import contextlib

from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.results import Refused
from console.epp.transfer import TransferState
from console.safety.evidence import ROUNDING, Evidence, Verdict, is_since
from console.safety.fetching import fetch, fetch_if_there
from console.safety.transfer_states import query_transfer
from console.store.journal import Outcome

ENDINGS = {
    "transfer-approve": "clientapproved",
    "transfer-reject": "clientrejected",
    "transfer-cancel": "clientcancelled",
}


async def _state(evidence: Evidence, kind: Kind) -> TransferState | None:
    if not evidence.account.features.offers("transfer-query", kind):
        return None
    with contextlib.suppress(Refused):
        return await query_transfer(evidence.account, kind, evidence.entry.intent.target)
    return None


async def of_request(evidence: Evidence, kind: Kind) -> Verdict:
    if state := await _state(evidence, kind):
        is_new = is_since(evidence.entry, state.requested)
        if is_new is False and not evidence.was_accepted:
            return Outcome.NOT_APPLIED  # ours would have taken its place
        if is_new and evidence.is_ours(state.requester):
            if state.is_pending:
                return Outcome.PENDING
            if state.has_ended:
                return Outcome.APPLIED if state.is_approved else Outcome.NOT_APPLIED
    answer = await fetch_if_there(evidence.account, kind, evidence.entry.intent.target)
    if answer is None:
        return Outcome.NOT_APPLIED
    return request_by_info(evidence, answer.response.require(ObjectInfo))


def request_by_info(evidence: Evidence, info: ObjectInfo) -> Verdict:
    has_moved, before = is_since(evidence.entry, info.transferred), evidence.info_before
    if evidence.is_ours(info.sponsor):
        was_others = before and before.sponsor and not evidence.is_ours(before.sponsor)
        if has_moved or evidence.was_accepted:
            return Outcome.APPLIED
        if has_moved is False:
            return Outcome.NOT_APPLIED
        return Outcome.APPLIED if was_others and evidence.is_before_fresh else None
    # A pending transfer may be anyone's, and a new sponsor may be us under another ID.
    is_still = info.statuses and "pendingTransfer" not in info.status_codes
    has_stayed = info.sponsor and (info.transferred is None or has_moved is False)
    return Outcome.NOT_APPLIED if is_still and has_stayed else None


async def of_answer(evidence: Evidence, kind: Kind) -> Verdict:
    entry = evidence.entry
    state = await _state(evidence, kind)
    if state is None or not (state.is_pending or state.has_ended):
        answer = await fetch(evidence.account, kind, entry.intent.target)
        is_open = "pendingTransfer" in answer.response.require(ObjectInfo).status_codes
        return Outcome.NOT_APPLIED if is_open else None
    if state.requested and state.requested > entry.ended + entry.clock_skew + ROUNDING:
        return None  # a later request
    if state.is_pending or is_since(entry, state.act_by) is False:
        return Outcome.NOT_APPLIED
    if state.status.lower() == ENDINGS[entry.intent.verb]:
        return Outcome.APPLIED if is_since(entry, state.act_by) else None
    # Some registries call every approval, or every other end, their own.
    is_alike = state.is_approved == (entry.intent.verb == "transfer-approve")
    return None if is_alike and state.status.lower().startswith("server") else Outcome.NOT_APPLIED
