"""A change is planned first, so that it can be shown and confirmed, and then performed."""

import contextlib
import time
from dataclasses import dataclass, replace
from decimal import Decimal

from console.epp.command import Action, CommandExtension
from console.epp.document import pretty
from console.epp.extensions.fee import AgreePrice, Charge
from console.epp.host import HostUpdate
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import Created, ObjectInfo
from console.epp.recall import recall
from console.epp.request import Request
from console.epp.results import Code, Refused
from console.epp.statuses import UPDATE_LOCK
from console.epp.transfer import TransferState
from console.epp.values import money
from console.errors import ConsoleError, InputError
from console.i18n import tr
from console.session.session import IN_BACKGROUND
from console.workflows import locks
from console.workflows.account import read_balance
from console.workflows.findings import surprises_in
from console.workflows.payments import ORDER, Order, under
from console.workflows.reading import read, read_if_possible
from console.workflows.registry import Registry
from console.workflows.sending import Sent, send
from console.workflows.transfer_states import note_transfer
from console.workflows.wording import describe_intent


@dataclass(frozen=True)
class Step:
    command: Action
    on: ObjectInfo | None = None  # the object that it updates, whose update lock it works round

    @property
    def lock(self) -> tuple[Kind, tuple[str, ...], str | None] | None:
        """The kind, the names before and after, and the reason of the lock in the way."""
        statuses = self.on.statuses if self.on else ()
        lock = next((status for status in statuses if status.code == UPDATE_LOCK), None)
        if lock is None or self.on is None:
            return None
        new_name = self.command.new_name if isinstance(self.command, HostUpdate) else None
        names = (canonical(self.on.kind, self.on.name), *filter(None, [new_name]))
        return self.on.kind, names, lock.reason

    def commands(self) -> list[Action]:
        if not self.lock:
            return [self.command]
        kind, names, reason = self.lock
        relock = locks.relock_command(kind, names[-1], reason)
        return [locks.unlock_command(kind, names[0]), self.command, relock]


@dataclass(frozen=True)
class Plan:
    summary: str  # "Renew acme.example for 1 year"
    done: str  # "Renewed acme.example"
    steps: tuple[Step, ...]
    differences: tuple[str, ...] = ()
    main: int = -1  # the position of its main step
    price: str = ""  # as agreed

    @property
    def unlocks(self) -> bool:
        return any(step.lock for step in self.steps)

    @property
    def command(self) -> Action:
        """The one that the plan is for; the others prepare or follow it."""
        return self.steps[self.main].command

    @property
    def name(self) -> str:
        return str(getattr(self.command, "name", ""))

    def extended(self, *extensions: CommandExtension, difference: str = "") -> "Plan":
        steps = list(self.steps)
        command = replace(self.command, extensions=(*self.command.extensions, *extensions))
        steps[self.main] = replace(steps[self.main], command=command)
        differences = (*self.differences, *filter(None, [difference]))
        return replace(self, steps=tuple(steps), differences=differences)

    def requests(self, registry: Registry) -> list[Request]:
        """Raises if any command breaks the schemas, so that no plan stops halfway for that."""
        return [registry.build(command) for step in self.steps for command in step.commands()]

    def xml(self, registry: Registry) -> str:
        return "\n\n".join(pretty(request.masked.text) for request in self.requests(registry))


def plan_of(registry: Registry, command: Action, done: str) -> Plan:
    """For one command; `done` has a blank for {name}."""
    intent = registry.build(command).intent
    return Plan(
        describe_intent(intent), done.format(name=to_unicode(intent.target)), (Step(command),)
    )


class NothingToChange(InputError):
    """`empty` is the update with no changes, which an extension may still fill."""

    def __init__(self, empty: Plan | None = None) -> None:
        super().__init__(tr("Nothing has changed yet."))
        self.empty = empty


@dataclass(frozen=True)
class Done:
    message: str
    name: str  # of the last step's object, as the registry has it: some choose a contact's id
    answer_lost: bool
    surprises: tuple[str, ...] = ()  # how the result differs from what was asked


async def perform(registry: Registry, plan: Plan, ordered: float | None = None) -> Done:
    """`ordered` is when the user began to give this order, if that was before now."""
    registry.check_writable()
    plan.requests(registry)
    results: list[Sent] = []
    surprises: list[str] = []
    name = ""
    with under(ORDER.get() or Order(ordered or time.time())):
        for step in plan.steps:
            lifted = locks.unlocked(registry, *step.lock) if step.lock else contextlib.nullcontext()
            async with lifted:
                results.append(await send(registry, step.command))
            name, found = await catch_up(registry, results[-1], step.on)
            surprises += (*found, *_charged_otherwise(step.command, results[-1]))
    # A job reads it once, at its end.
    if any(sent.intent.billable for sent in results) and not IN_BACKGROUND.get():
        with contextlib.suppress(ConsoleError):
            await read_balance(registry)
    pending = any(sent.pending for sent in results)
    message = plan.done
    if pending and results[-1].intent.verb not in ("transfer-request", "delete"):
        message = tr("{what}: accepted, and pending at the registry", what=plan.summary)
    if answer_lost := any(sent.answer is None for sent in results):
        message = tr("{done} (no clear answer came, but the registry confirms it)", done=message)
    return Done(message, name, answer_lost, tuple(surprises))


async def catch_up(
    registry: Registry, sent: Sent, before: ObjectInfo | None = None
) -> tuple[str, list[str]]:
    """Read the object after a change. Returns its name, and how it differs from what was asked."""
    kind, names = sent.intent.kind, [sent.intent.target]
    if kind is None:
        return names[0], []
    if sent.response and (created := sent.response.find(Created)) and created.name:
        names = [canonical(kind, created.name)]
    if sent.response and (state := sent.response.find(TransferState)):
        note_transfer(registry, state)
    related: list[str] = []
    command = recall(sent.intent, sent.request.masked.text) if kind is Kind.HOST else None
    if isinstance(command, HostUpdate) and command.new_name and not sent.pending:
        related = registry.objects.domains_using(kind, names[0])
        names.append(canonical(kind, command.new_name))
    if kind is Kind.HOST and (len(names) > 1 or sent.intent.verb != "update"):
        related += filter(None, (superordinate(registry, name) for name in names))
    registry.unreadable -= {(kind, name) for name in names}
    surprises: list[str] = []
    # The change is made: a failure to look at it now must not read as a failure of the change.
    with contextlib.suppress(ConsoleError):
        for name in names[:-1]:
            await read_if_possible(registry, kind, name)
        surprises = await _read_back(registry, sent, kind, names[-1], before)
        for name in dict.fromkeys(related):
            await read_if_possible(registry, Kind.DOMAIN, name)
    return names[-1], surprises


async def _read_back(
    registry: Registry, sent: Sent, kind: Kind, name: str, before: ObjectInfo | None
) -> list[str]:
    try:
        await read(registry, kind, name)
    except Refused as refusal:
        is_missing = refusal.code == Code.NOT_FOUND and not (sent.pending or sent.intent.deletes)
        return [tr("The registry now says that it does not exist.")] * is_missing
    stored = registry.objects.get(kind, name)
    if sent.pending or stored is None:
        return []
    return surprises_in(sent.request, stored.response, before)


def _charged_otherwise(command: Action, sent: Sent) -> list[str]:
    agreed = next((part for part in command.extensions if isinstance(part, AgreePrice)), None)
    charge = sent.response.find(Charge) if sent.response else None
    if not agreed or not charge or not charge.fees:
        return []
    price, paid = (sum((fee.amount for fee in side.fees), Decimal()) for side in (agreed, charge))
    told = tr(
        "The registry charged {paid}, not the agreed {price}.",
        paid=money(paid, charge.currency),
        price=money(price, agreed.currency),
    )
    return [told] * (paid != price)


def superordinate(registry: Registry, host: str) -> str | None:
    """The known domain under which a host stands."""
    labels = host.split(".")
    parents = (".".join(labels[start:]) for start in range(len(labels) - 1))
    return next((name for name in parents if registry.objects.row(Kind.DOMAIN, name)), None)
