"""Sending a plan, reading the object again, and telling what is not as asked."""

import contextlib
import time
from dataclasses import field
from decimal import Decimal

from console.epp.host import HostUpdate
from console.epp.intent import Intent
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.national.effects import EFFECTS
from console.epp.national.replies import described_parts
from console.epp.objects import Created, ObjectInfo
from console.epp.prices import Charge
from console.epp.recall import recall
from console.epp.results import Code, Refused
from console.epp.transfer import TransferState
from console.epp.values import money
from console.errors import ConsoleError
from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.safety.own_news import note_instant_transfer, note_own_command, note_refusal
from console.safety.own_verdicts import shows_effect
from console.safety.payments import ORDER, Order, under
from console.safety.relocking import unlocked
from console.safety.sending import Sent, send
from console.safety.transfer_states import note_transfer
from console.safety.wishes import surprises_in
from console.session.state import IN_BACKGROUND
from console.store.journal import Outcome
from console.workflows.follow_ups import follow_up_payment
from console.workflows.plans.plan import Plan
from console.workflows.queries.objects import read, read_all, read_if_possible


@dataclass(frozen=True)
class Done:
    message: str
    name: str  # of the last step's object, as the registry has it: some choose a contact's id
    answer_lost: bool
    surprises: tuple[str, ...] = ()  # how the result differs from what was asked
    secrets: tuple[str, ...] = field(default=(), repr=False)  # in the main step's answer


async def perform(account: Account, plan: Plan, ordered: float | None = None) -> Done:
    """`ordered` is when the user began to give this order, if that was before now."""
    account.check_writable()
    plan.requests(account)
    results: list[Sent] = []
    surprises: list[str] = []
    name, mark = "", account.store.journal.latest_id()
    with under(ORDER.get() or Order(ordered or time.time())):
        for step in plan.steps:
            lifted = unlocked(account, *step.lock) if step.lock else contextlib.nullcontext()
            async with lifted:
                try:
                    results.append(await send(account, step.command))
                except Refused as refusal:
                    note_refusal(account, refusal)
                    raise
            name, found = await catch_up(account, results[-1], step.on)
            surprises += found
            if len(results) > 1:
                _join_steps(account, results[-1].intent, mark)
    surprises += _charged_otherwise(plan, results[plan.main])
    # A job looks at the account once, at its end.
    if any(sent.intent.billable for sent in results) and not IN_BACKGROUND.get():
        with contextlib.suppress(ConsoleError):
            await follow_up_payment(account)
    pending = any(sent.pending for sent in results)
    message = plan.done
    if pending and results[-1].intent.verb not in ("transfer-request", "delete"):
        message = tr("{what}: accepted, and pending at the registry", what=plan.summary)
    if answer_lost := any(sent.answer is None for sent in results):
        message = tr("{done} (no clear answer came, but the registry confirms it)", done=message)
    answers = [sent.answer for sent in results if sent.answer]
    parts = (part for answer in answers for part in described_parts(answer.response))
    warnings = dict.fromkeys(part.words() for part in parts if part.reply.is_warning)
    if warnings:
        message = tr("{done}. The registry notes: {notes}", done=message, notes=" ".join(warnings))
    main = results[plan.main].answer
    return Done(message, name, answer_lost, tuple(surprises), main.frame.secrets if main else ())


def _join_steps(account: Account, intent: Intent, mark: int) -> None:
    """An order is one change to its object, though it took two commands since entry `mark`."""
    events = account.store.history.of(intent.kind, intent.target, 2) if intent.kind else []
    steps = [
        event
        for event in events
        if (event.entry or 0) > mark and event.outcome is Outcome.APPLIED and event.changes
    ]
    if len(steps) == 2 and intent.verb == "update":
        account.store.history.join(steps[1], steps[0])


async def catch_up(
    account: Account, sent: Sent, before: ObjectInfo | None = None
) -> tuple[str, list[str]]:
    """Read the object after a change. Returns its name, and how it differs from what was asked."""
    kind, names = sent.intent.kind, [sent.intent.target]
    several = note_own_command(account, sent) if sent.intent.verb in EFFECTS else []
    if kind is None or (sent.intent.verb in EFFECTS and " " in names[0]):
        with contextlib.suppress(ConsoleError):
            await read_all(account, Kind.DOMAIN, names[0].split() if kind else several)
        return next(iter(several), names[0]), []
    if sent.response and (created := sent.response.find(Created)) and created.name:
        names = [canonical(kind, created.name)]
        for event in account.store.history.awaiting_reading(kind, sent.intent.target):
            if sent.answer and event.entry == sent.answer.entry_id and event.name != names[0]:
                account.store.history.rename(event, names[0])
    if sent.response and (state := sent.response.find(TransferState)):
        note_transfer(account, state)
    related: list[str] = []
    command = recall(sent.intent, sent.request.masked.text) if kind is Kind.HOST else None
    if isinstance(command, HostUpdate) and command.new_name and not sent.pending:
        related = account.store.objects.domains_using(kind, names[0])
        names.append(canonical(kind, command.new_name))
    if kind is Kind.HOST and (len(names) > 1 or sent.intent.verb != "update"):
        related += filter(None, (superordinate(account, name) for name in names))
    account.unreadable -= {(kind, name) for name in names}
    surprises: list[str] = []
    # The change is made: a failure to look at it now must not read as a failure of the change.
    with contextlib.suppress(ConsoleError):
        for name in names[:-1]:
            await read_if_possible(account, kind, name)
        surprises = await _read_back(account, sent, kind, names[-1], before)
        is_untold = sent.response and sent.response.find(TransferState) is None
        if sent.intent.verb == "transfer-request" and is_untold and not sent.pending:
            note_instant_transfer(account, kind, names[-1])
        for name in dict.fromkeys(related):
            await read_if_possible(account, Kind.DOMAIN, name)
    return names[-1], surprises


async def _read_back(
    account: Account, sent: Sent, kind: Kind, name: str, before: ObjectInfo | None
) -> list[str]:
    try:
        await read(account, kind, name)
    except Refused as refusal:
        is_missing = refusal.code == Code.NOT_FOUND and not (sent.pending or sent.intent.is_final)
        return [tr("The registry now says that it does not exist.")] * is_missing
    stored = account.store.objects.get(kind, name)
    if sent.pending or stored is None:
        return []
    registry, verb = account.features.registry, sent.intent.verb
    if verb in EFFECTS:
        is_shown = shows_effect(registry, verb, stored.response, before)
        return [tr("The registry does not show it done.")] * (is_shown is False)
    if verb == "renew" and not registry.description.renewal.moves_expiry:
        return []
    return surprises_in(registry.description, sent.request, stored.response, before)


def _charged_otherwise(plan: Plan, sent: Sent) -> list[str]:
    charge = sent.response.find(Charge) if sent.response else None
    if plan.amount is None or not charge or not charge.fees:
        return []
    paid = sum((fee.amount for fee in charge.fees), Decimal())
    told = tr("The registry charged {paid}, not the agreed {price}.")
    return [told.format(paid=money(paid, charge.currency), price=plan.price)] * (
        paid != plan.amount
    )


def superordinate(account: Account, host: str) -> str | None:
    """The known domain under which a host stands."""
    labels = host.split(".")
    parents = (".".join(labels[start:]) for start in range(len(labels) - 1))
    return next((name for name in parents if account.store.objects.row(Kind.DOMAIN, name)), None)
