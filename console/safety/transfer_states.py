"""Keeping what a query, a reply or a message says of a transfer."""

from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.reply import read_stored_response
from console.epp.results import Code, Refused
from console.epp.transfer import Transfer, TransferState
from console.safety.account import Account
from console.safety.evidence import is_since
from console.safety.fetching import check_is_about
from console.store.journal import Entry, Outcome
from console.store.transfers import TransferRow
from console.wording.commands import describe_transfer_status

_RECENT = 50


async def query_transfer(account: Account, kind: Kind, name: str) -> TransferState:
    try:
        answer = await account.query(Transfer(kind, name, "query"))
    except Refused as refusal:
        is_over = refusal.code in (Code.NO_TRANSFER_PENDING, Code.NOT_FOUND) or (
            refusal.code == Code.NOT_AUTHORISED and not _may_still_be_pending(account, kind, name)
        )
        if is_over and (known := account.store.transfers.get(kind, name)):
            account.store.transfers.end(known)
            account.listener.changed()
        raise
    state = answer.response.require(TransferState)
    check_is_about(kind, name, state.kind, state.name, answer)
    note_transfer(account, state)
    return state


def _may_still_be_pending(account: Account, kind: Kind, name: str) -> bool:
    row = account.store.objects.row(kind, name)
    return row is not None and "pendingTransfer" in row.statuses


def note_transfer(account: Account, state: TransferState, *, from_message: bool = False) -> None:
    name = canonical(state.kind, state.name)
    known = account.store.transfers.get(state.kind, name)
    if from_message and known and _is_older_news(state, known):
        return
    incoming = account.profile.is_us(state.requester)
    other = state.actor if incoming else state.requester
    if account.profile.is_us(other) and known:  # we cancelled, so the actor is us
        other = known.other_registrar
    account.store.transfers.save(
        TransferRow(
            *(state.kind, name, state.status, state.is_pending, incoming, other or ""),
            *(state.requested, state.act_by, state.expires),
        )
    )
    if incoming and state.has_ended:
        outcome = Outcome.APPLIED if state.is_approved else Outcome.NOT_APPLIED
        for entry in account.store.journal.history(state.kind, name, _RECENT):
            if _is_end_of(entry, state, from_message):
                account.store.journal.settle(entry, outcome, describe_transfer_status(state.status))
    account.listener.changed()


def _is_older_news(state: TransferState, known: TransferRow) -> bool:
    """A message can wait in the queue for days, while a query has told the rest of the story."""
    if state.requested is None or known.requested is None:
        return False
    gap = (state.requested - known.requested).total_seconds()
    return gap <= -1 or (gap < 1 and state.is_pending and not known.pending)


def _is_end_of(entry: Entry, state: TransferState, from_message: bool) -> bool:
    """Of that very request: an earlier one for the same name may still be in the queue."""
    if entry.intent.verb != "transfer-request" or entry.outcome is not Outcome.PENDING:
        return False
    accepted = read_stored_response(entry.reply).find(TransferState) if entry.code else None
    if accepted and accepted.requested and accepted.requested == state.requested:
        return True
    if state.requested:
        return bool(is_since(entry, state.requested))
    return not from_message or bool(is_since(entry, state.act_by))
