"""Sending a command that changes something: at most once, and with a known end."""

import contextlib
from dataclasses import dataclass

from console.epp.command import Command
from console.epp.intent import Intent
from console.epp.namespaces import Kind
from console.epp.request import Request
from console.epp.response import Response
from console.epp.results import Refused
from console.errors import ConsoleError, InputError, LinkError, StoreError
from console.i18n import tr
from console.session.errors import NoAnswer
from console.session.exchange import Answer
from console.store.journal import Outcome
from console.workflows.recorder import outcome_of
from console.workflows.registry import Registry
from console.workflows.settling import settle
from console.workflows.verdicts import sent_code_key
from console.workflows.wording import describe_intent

_RECENT = 50


class OutcomeUnknown(ConsoleError):
    pass


class NotApplied(LinkError):
    pass


@dataclass(frozen=True)
class Sent:
    intent: Intent
    answer: Answer | None  # None: it was lost, and the registry confirmed the change afterwards
    pending: bool

    @property
    def response(self) -> Response | None:
        return self.answer.response if self.answer else None


async def send(registry: Registry, command: Command[object]) -> Sent:
    sent = await deliver(registry, request := registry.build(command))
    if sent.answer and not sent.answer.response.succeeded:
        raise Refused(
            describe_intent(sent.intent), request, sent.answer.response, sent.answer.entry_id
        )
    return sent


async def deliver(registry: Registry, request: Request) -> Sent:
    """As `send`, but a refusal is an answer like any other."""
    intent = request.intent
    if intent.billable:
        await _check_no_doubt(registry, intent)
    try:
        answer = await registry.exchange(request)
    except NoAnswer as loss:
        if not intent.changes:
            raise
        return await _recover(registry, request, loss)
    except StoreError as error:
        entry = registry.journal.get(error.entry_id) if error.entry_id else None
        if entry and entry.intent.changes:
            raise _unknown(intent, str(error), entry.id) from None
        raise
    reply = answer.reply
    pending = isinstance(reply, Response) and outcome_of(intent, reply) is Outcome.PENDING
    return Sent(intent, answer, pending)


async def _check_no_doubt(registry: Registry, intent: Intent) -> None:
    """Nothing is paid for while an earlier payment for the same name is in doubt."""
    kind = intent.kind or Kind.DOMAIN
    if any(
        e.outcome is Outcome.SENT for e in registry.journal.history(kind, intent.target, _RECENT)
    ):
        registry.recorder.adopt_orphans()
    for entry in registry.journal.history(kind, intent.target, _RECENT):
        earlier = entry.intent
        if earlier.billable and entry.outcome is Outcome.UNKNOWN:
            outcome = await settle(registry, entry.id)
            if outcome is Outcome.UNKNOWN:
                raise _unknown(earlier, tr("Nothing new was sent."), entry.id)
            if outcome is not Outcome.NOT_APPLIED:
                raise InputError(
                    tr(
                        "{what}: an earlier try, whose answer was lost, took effect.",
                        what=describe_intent(earlier),
                    ),
                    tr("Nothing new was sent."),
                    entry_id=entry.id,
                )


async def _recover(registry: Registry, request: Request, loss: NoAnswer) -> Sent:
    intent, entry_id = request.intent, loss.entry_id
    assert entry_id is not None
    outcome = Outcome.UNKNOWN
    async with registry.settling_turn:
        if intent.verb == "update" and request.masked.secrets:
            key = registry.profile.secret_key(sent_code_key(entry_id))
            await registry.secrets.keep(key, request.masked.secrets[0])
    with contextlib.suppress(LinkError, Refused, StoreError):
        outcome = await settle(registry, entry_id)
    if outcome is Outcome.UNKNOWN:
        raise _unknown(intent, loss.message, entry_id)
    if outcome is Outcome.NOT_APPLIED:
        raise NotApplied(
            tr("{what}: not applied. {why}", what=describe_intent(intent), why=loss.message),
            tr("The registry shows no trace of it, so it is safe to try again."),
            entry_id=entry_id,
        )
    return Sent(intent, None, outcome is Outcome.PENDING)


def _unknown(intent: Intent, why: str, entry_id: int) -> OutcomeUnknown:
    return OutcomeUnknown(
        tr("{what}: the outcome is unknown. {why}", what=describe_intent(intent), why=why),
        tr("Do not repeat it. The console asks the registry after each login until it can tell."),
        entry_id=entry_id,
    )
