"""A change is planned first, so that it can be shown and confirmed."""

from dataclasses import replace
from decimal import Decimal

from console.epp.command import Action, CommandExtension
from console.epp.document import pretty
from console.epp.host import HostUpdate
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.request import Request
from console.epp.statuses import UPDATE_LOCK
from console.epp.values import money
from console.errors import InputError
from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.safety.relocking import relock_command, unlock_command
from console.wording.commands import describe_intent


@dataclass(frozen=True)
class Step:
    command: Action
    on: ObjectInfo | None = None  # the object that it updates, whose update lock it works round
    lifts_lock: bool = True

    @property
    def lock(self) -> tuple[Kind, tuple[str, ...], str | None] | None:
        """The kind, the names before and after, and the reason of the lock in the way."""
        statuses = self.on.statuses if self.on and self.lifts_lock else ()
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
        relock = relock_command(kind, names[-1], reason)
        return [unlock_command(kind, names[0]), self.command, relock]


@dataclass(frozen=True)
class Plan:
    summary: str  # "Renew acme.example for 1 year"
    done: str  # "Renewed acme.example"
    steps: tuple[Step, ...]
    differences: tuple[str, ...] = ()
    main: int = -1  # the position of its main step
    amount: Decimal | None = None  # as agreed
    currency: str | None = None

    @property
    def price(self) -> str:
        return "" if self.amount is None else money(self.amount, self.currency)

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

    def requests(self, account: Account) -> list[Request]:
        """Raises if any command breaks the schemas, so that no plan stops halfway for that."""
        return [account.build(command) for step in self.steps for command in step.commands()]

    def xml(self, account: Account) -> str:
        return "\n\n".join(pretty(request.masked.text) for request in self.requests(account))


def plan_of(account: Account, command: Action, done: str) -> Plan:
    """For one command; `done` has a blank for {name}."""
    intent = account.build(command).intent
    return Plan(
        describe_intent(intent), done.format(name=to_unicode(intent.target)), (Step(command),)
    )


class NothingToChange(InputError):
    """`empty` is the update with no changes, which an extension may still fill."""

    def __init__(self, empty: Plan | None = None) -> None:
        super().__init__(tr("Nothing has changed yet."))
        self.empty = empty
