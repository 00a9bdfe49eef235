"""Ending the doubt about commands that got no telling answer. Nothing is ever sent again here."""

import asyncio
import contextlib
from datetime import UTC, datetime, timedelta

from console.epp.intent import Intent
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.objects import Decision
from console.epp.results import Refused
from console.errors import ProtocolError
from console.i18n import tr
from console.safety.account import Account
from console.safety.evidence import Verdict, is_same_command, is_since
from console.safety.payments import check_may_pay
from console.safety.verdicts import find_verdict, may_have_landed_last, rivals_of, sent_code_key
from console.store.journal import Entry, Outcome
from console.wording.commands import describe_intent, describe_outcome

_LONGEST_GRACE = 5.0
_REVIEWED_FOR = timedelta(days=1)


async def settle_all(account: Account) -> list[Entry]:
    """Returns the entries that are still unknown."""
    account.recorder.adopt_orphans()
    inferred = account.store.journal.inferred_since(datetime.now(UTC) - _REVIEWED_FOR)
    for entry in (*account.unknown_outcomes(), *filter(_is_reviewed, inferred)):
        outcome = await settle(account, entry.id)
        if outcome is not entry.outcome:
            told = tr("{what}, whose answer was lost: {outcome}")
            what, words = describe_intent(entry.intent), describe_outcome(outcome).lower()
            account.listener.settled(told.format(what=what, outcome=words))
    return account.unknown_outcomes()


async def review(account: Account, name: str) -> None:
    """Look again at this object's commands that we took for not applied: one may have landed."""
    for entry in filter(_is_reviewed, account.store.journal.changes_to(name)):
        await settle(account, entry.id)


async def clear_to_pay(account: Account, intent: Intent) -> None:
    """Learn how earlier payments for the name have ended, and raise if one bars this."""
    changes = account.store.journal.changes_to(intent.target)
    if any(entry.outcome is Outcome.SENT for entry in changes):
        account.recorder.adopt_orphans()
    for entry in changes:
        if entry.intent.billable and (entry.is_open or entry.may_land_late):
            await settle(account, entry.id)
    check_may_pay(account.store.journal, intent)


async def settle(account: Account, entry_id: int) -> Outcome:
    """Its outcome after asking the registry, if there is anything to ask."""
    async with account.settling_turn:
        if (entry := account.store.journal.get(entry_id)) is None:  # another profile's
            return Outcome.UNKNOWN
        with contextlib.suppress(Refused, ProtocolError):
            if (outcome := await _weigh(account, entry)) not in (None, entry.outcome):
                assert outcome is not None
                await _conclude(account, entry, outcome, _note(entry, outcome), inferred=True)
        return (account.store.journal.get(entry_id) or entry).outcome


async def settle_by_hand(account: Account, entry: Entry, applied: bool) -> None:
    outcome = Outcome.APPLIED if applied else Outcome.NOT_APPLIED
    await _conclude(account, entry, outcome, tr("Settled by hand."), inferred=False)


def settle_by_decision(account: Account, decision: Decision, note: str) -> None:
    """A message tells how a pending action ended. Ids get used again, so all must fit."""
    name = canonical(decision.kind, decision.name)
    entries = (*account.store.journal.open_entries(), *account.store.journal.changes_to(name))
    fitting = {entry.id: entry for entry in entries if _is_decided_by(entry, decision, name)}
    if len(fitting) == 1:
        outcome = Outcome.APPLIED if decision.approved else Outcome.NOT_APPLIED
        account.store.journal.settle(fitting.popitem()[1], outcome, note)


def _is_decided_by(entry: Entry, decision: Decision, name: str) -> bool:
    intent = entry.intent
    is_undecided = entry.outcome in (Outcome.PENDING, Outcome.UNKNOWN) or entry.inferred
    is_assigned = (intent.kind, intent.verb) == (Kind.CONTACT, "create")  # by the registry
    is_its = intent.kind is decision.kind and (
        is_assigned or intent.target.casefold() == name.casefold()
    )
    pairs = ((entry.client_trid, decision.client_trid), (entry.server_trid, decision.server_trid))
    matches = [ours == theirs for ours, theirs in pairs if ours and theirs]
    # One id may be a constant, or one that a person reused. Then the time must fit too.
    is_timely = len(matches) == 2 or is_since(entry, decision.decided) is not False
    return is_undecided and is_its and bool(matches) and all(matches) and is_timely


def _is_reviewed(entry: Entry) -> bool:
    is_recent = datetime.now(UTC) - entry.sent < _REVIEWED_FOR
    return entry.may_land_late and is_recent


async def _weigh(account: Account, entry: Entry) -> Verdict:
    if entry.outcome is Outcome.PENDING:
        # It was accepted, so only the registry's word can make it fail.
        is_done = await find_verdict(account, entry) is Outcome.APPLIED
        return Outcome.APPLIED if is_done else None
    if _is_reviewed(entry):
        if _is_overtaken(account, entry):
            return Outcome.UNKNOWN if await may_have_landed_last(account, entry) else None
        verdict = await find_verdict(account, entry)
        # A retry may have left while the registry was asked.
        return verdict or (None if _is_overtaken(account, entry) else Outcome.UNKNOWN)
    if entry.outcome is not Outcome.UNKNOWN:
        return None
    wait = _grace_left(account, entry)
    verdict = await find_verdict(account, entry)
    if verdict is Outcome.NOT_APPLIED and wait > 0:
        await asyncio.sleep(_grace_left(account, entry))
        verdict = await find_verdict(account, entry)
    return verdict


def _is_overtaken(account: Account, entry: Entry) -> bool:
    """What the object shows now is a later command's to explain."""
    return any(
        other.took_effect or other.outcome is Outcome.SENT or is_same_command(entry, other)
        for other in rivals_of(account, entry)
        if other.id > entry.id
    )


def _grace_left(account: Account, entry: Entry) -> float:
    """A command may still be at work in the registry after its link broke."""
    timeout = account.profile.timeout
    grace = min(timeout, _LONGEST_GRACE)
    lost = min(entry.ended, entry.sent + timedelta(seconds=timeout))
    return min(grace, grace - (datetime.now(UTC) - lost).total_seconds())


def _note(entry: Entry, outcome: Outcome) -> str:
    if entry.outcome is Outcome.PENDING:
        return tr("The registry was asked later, and shows it done.")
    if outcome is Outcome.UNKNOWN:
        return tr("It seemed not applied, but the object has changed since.")
    if entry.may_land_late:
        return tr("It seemed not applied, but took effect later.")
    if entry.code:
        return tr("{said} · The registry was asked later.", said=entry.note)
    return tr("No answer came; the registry was asked later.")


async def _conclude(
    account: Account, entry: Entry, outcome: Outcome, note: str, *, inferred: bool
) -> None:
    account.store.journal.settle(entry, outcome, note, inferred=inferred)
    account.listener.changed()
    if entry.intent.verb == "update":
        await account.secrets.forget(account.profile.secret_key(sent_code_key(entry.id)))
