"""Sending a command that changes something: at most once, and with a known end."""

import contextlib
import time

from console.epp.command import Command
from console.epp.intent import Intent
from console.epp.request import Request
from console.epp.response import Response
from console.epp.results import Refused
from console.errors import LinkError, StoreError, StoreUnreachable
from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.safety.evidence import is_same_command
from console.safety.payments import ORDER, Order, OutcomeUnknown, under
from console.safety.recorder import outcome_of
from console.safety.settling import clear_to_pay, review, settle
from console.safety.verdicts import sent_code_key
from console.session.errors import NoAnswer
from console.session.exchange import Answer
from console.store.journal import Outcome
from console.wording.commands import describe_intent


class NotApplied(LinkError):
    pass


@dataclass(frozen=True)
class Sent:
    request: Request
    answer: Answer | None  # None: no telling one came, and the registry confirmed it afterwards
    pending: bool

    @property
    def intent(self) -> Intent:
        return self.request.intent

    @property
    def succeeded(self) -> bool:
        reply = self.answer.reply if self.answer else None
        return not isinstance(reply, Response) or reply.succeeded

    @property
    def response(self) -> Response | None:
        return self.answer.response if self.answer else None


async def send(account: Account, command: Command[object]) -> Sent:
    sent = await deliver(account, request := account.build(command))
    if sent.answer and not sent.answer.response.succeeded:
        raise Refused(
            describe_intent(sent.intent), request, sent.answer.response, sent.answer.entry_id
        )
    return sent


async def deliver(account: Account, request: Request) -> Sent:
    """As `send`, but a refusal is an answer like any other."""
    with under(ORDER.get() or Order(time.time())):
        return await _deliver(account, request)


async def _deliver(account: Account, request: Request) -> Sent:
    intent = request.intent
    if intent.changes:
        account.check_writable()
    if intent.billable:
        await clear_to_pay(account, intent)
    elif intent.changes and intent.kind:
        await review(account, intent.target)  # while this change has yet to cover the evidence
    try:
        answer = await account.line.transmit(request)
    except NoAnswer as loss:
        if not intent.changes:
            raise
        assert loss.entry_id is not None
        if confirmed := await _recover(account, request, loss.entry_id, loss.message):
            return confirmed
        raise NotApplied(
            tr("{what}: not applied. {why}", what=describe_intent(intent), why=loss.message),
            tr(
                "The registry shows no trace of it. You may try again: the console looks once more."
            ),
            entry_id=loss.entry_id,
        ) from None
    except StoreError as error:
        if isinstance(error, StoreUnreachable) and error.entry_id and intent.changes:
            raise _unknown(intent, error.message, error.entry_id) from None
        entry = account.store.journal.get(error.entry_id) if error.entry_id else None
        if entry and entry.intent.changes:
            raise _unknown(intent, str(error), entry.id) from None
        raise
    reply = answer.reply
    outcome = outcome_of(intent, reply) if isinstance(reply, Response) else Outcome.ANSWERED
    confirmed = None
    if outcome is Outcome.UNKNOWN:
        said = tr(
            "The registry had a fault: “{said}” ({code}).",
            said=answer.response.explanation(),
            code=answer.response.sent_code,
        )
        confirmed = await _recover(account, request, answer.entry_id, said)
    elif outcome is Outcome.REFUSED and intent.changes and intent.kind:
        confirmed = await _earlier_try(account, request, answer.entry_id)
    return confirmed or Sent(request, answer, outcome is Outcome.PENDING)


async def _recover(account: Account, request: Request, entry_id: int, why: str) -> Sent | None:
    """None if the registry shows that it was not applied."""
    intent, outcome = request.intent, Outcome.UNKNOWN
    async with account.settling_turn:
        if intent.verb == "update" and request.masked.secrets:
            key = account.profile.secret_key(sent_code_key(entry_id))
            await account.secrets.keep(key, request.masked.secrets[0])
    with contextlib.suppress(LinkError, Refused, StoreError):
        outcome = await settle(account, entry_id)
    if outcome is Outcome.NOT_APPLIED:
        return None
    if outcome not in (Outcome.APPLIED, Outcome.PENDING):
        raise _unknown(intent, why, entry_id)
    return Sent(request, None, outcome is Outcome.PENDING)


async def _earlier_try(account: Account, request: Request, entry_id: int) -> Sent | None:
    """A retry may be refused because the first try has landed after all."""
    changes = account.store.journal.changes_to(request.intent.target)
    refused = next(entry for entry in changes if entry.id == entry_id)
    reading, order = account.store.journal.reading_before(refused), ORDER.get()
    # What was known at the reading, or when the order was given, is no try of this one.
    since = max((reading or refused).sent.timestamp(), order.given if order else 0)
    for entry in changes:
        is_fresh_verdict = entry.inferred and entry.ended.timestamp() >= since
        if not (entry.may_land_late or is_fresh_verdict):
            continue
        outcome = await settle(account, entry.id)
        if is_same_command(entry, refused) and outcome is not Outcome.NOT_APPLIED:
            if outcome is Outcome.UNKNOWN:
                raise _unknown(request.intent, tr("A second try was refused."), entry.id)
            return Sent(request, None, outcome is Outcome.PENDING)
    return None


def _unknown(intent: Intent, why: str, entry_id: int) -> OutcomeUnknown:
    return OutcomeUnknown(
        tr("{what}: the outcome is unknown. {why}", what=describe_intent(intent), why=why),
        tr(
            "Do not repeat it. The console asks the registry again after each login; where that "
            "proves nothing, settle it by hand in the XML inspector."
        ),
        entry_id=entry_id,
    )
