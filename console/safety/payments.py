"""One payment for a name at a time, and one for an order (safety rule 4)."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime, timedelta

from console.epp.intent import Intent
from console.errors import ConsoleError, InputError
from console.i18n import tr
from console.records import dataclass
from console.store.journal import Entry, Journal, Outcome
from console.wording.commands import describe_intent

_LATELY = timedelta(days=7)


@dataclass(frozen=True)
class Order:
    """Whoever gave it could not know of a payment that ended later."""

    given: float  # as time.time() has it
    job: int | None = None


ORDER: ContextVar[Order | None] = ContextVar("order", default=None)


class OutcomeUnknown(ConsoleError):
    pass


class PaymentBarred(InputError):
    """By another payment for the same name."""


class PaymentInDoubt(PaymentBarred, OutcomeUnknown):
    pass


@contextmanager
def under(order: Order) -> Iterator[None]:
    token = ORDER.set(order)
    try:
        yield
    finally:
        ORDER.reset(token)


def check_may_pay(journal: Journal, intent: Intent) -> None:
    order = ORDER.get()
    for entry in journal.changes_to(intent.target):
        what = describe_intent(entry.intent)
        if entry.intent.billable and entry.outcome is Outcome.UNKNOWN:
            raise PaymentInDoubt(
                tr("{what}: the outcome of an earlier try is unknown.", what=what),
                tr("Nothing new was sent. Settle that one first, in the XML inspector."),
                entry_id=entry.id,
            )
        if entry.intent.billable and (why := _obstacle(entry, intent, order)):
            raise PaymentBarred(f"{what}: {why}", tr("Nothing new was sent."), entry_id=entry.id)


def _obstacle(earlier: Entry, intent: Intent, order: Order | None) -> str | None:
    if earlier.outcome is Outcome.SENT:
        return tr("a payment for it is on its way, from this console or another.")
    is_second_step = (earlier.intent.verb, intent.verb) == ("transfer-request", "take-over")
    if earlier.outcome is Outcome.PENDING and not is_second_step:
        return tr("a payment for it is still pending; if it has ended, settle it in the inspector.")
    is_same = earlier.outcome is Outcome.APPLIED and earlier.intent.verb == intent.verb
    if not is_same or order is None or earlier.ended.timestamp() < order.given:
        return None
    if earlier.inferred:
        return tr("an earlier try, whose answer was lost, took effect.")
    return tr("another order did that after this one was given.")


def renewed_lately(changes: Sequence[Entry]) -> datetime | None:
    """From an object's changes, newest first."""
    for entry in changes:
        if entry.took_effect and entry.intent.verb in ("renew", "unrenew", "undo-renew"):
            is_recent = datetime.now(UTC) - entry.ended < _LATELY
            return entry.sent if is_recent and entry.intent.verb == "renew" else None
    return None
