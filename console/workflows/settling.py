"""Ending the doubt about commands whose answer never came. Nothing is ever sent again here."""

import asyncio
import contextlib
from datetime import UTC, datetime

from console.epp.results import Refused
from console.errors import ProtocolError
from console.i18n import tr
from console.store.journal import Entry, Outcome
from console.workflows.registry import Registry
from console.workflows.verdicts import Verdict, find_verdict, sent_code_key
from console.workflows.wording import describe_intent, describe_outcome

_LONGEST_GRACE = 5.0


async def settle_all(registry: Registry) -> list[Entry]:
    """Returns the entries that are still unknown."""
    registry.recorder.adopt_orphans()
    for entry in registry.unknown_outcomes():
        outcome = await settle(registry, entry.id)
        if outcome is not Outcome.UNKNOWN:
            told = tr("{what}, whose answer was lost: {outcome}")
            what, words = describe_intent(entry.intent), describe_outcome(outcome).lower()
            registry.listener.settled(told.format(what=what, outcome=words))
    return registry.unknown_outcomes()


async def settle(registry: Registry, entry_id: int) -> Outcome:
    async with registry.settling_turn:
        entry = registry.journal.get(entry_id)
        assert entry is not None
        if entry.outcome is not Outcome.UNKNOWN:
            return entry.outcome
        verdict = await _ask(registry, entry)
        if verdict is Outcome.NOT_APPLIED and (wait := _grace_left(registry, entry)) > 0:
            await asyncio.sleep(wait)
            verdict = await _ask(registry, entry)
        if verdict is None:
            return Outcome.UNKNOWN
        await _conclude(
            registry, entry, verdict, tr("No answer came; the registry was asked later.")
        )
        return verdict


async def settle_by_hand(registry: Registry, entry: Entry, applied: bool) -> None:
    outcome = Outcome.APPLIED if applied else Outcome.NOT_APPLIED
    await _conclude(registry, entry, outcome, tr("Settled by hand."))


async def _ask(registry: Registry, entry: Entry) -> Verdict:
    with contextlib.suppress(Refused, ProtocolError):
        return await find_verdict(registry, entry)
    return None


def _grace_left(registry: Registry, entry: Entry) -> float:
    """A command may still be at work in the registry after its link broke."""
    grace = min(registry.profile.timeout, _LONGEST_GRACE)
    age = (datetime.now(UTC) - entry.sent).total_seconds()
    timed_out = registry.profile.timeout if age >= registry.profile.timeout else 0
    return min(grace, timed_out + grace - age)


async def _conclude(registry: Registry, entry: Entry, outcome: Outcome, note: str) -> None:
    registry.journal.settle(entry.id, outcome, note, entry.outcome)
    registry.listener.changed()
    if entry.intent.verb == "update":
        await registry.secrets.forget(registry.profile.secret_key(sent_code_key(entry.id)))
