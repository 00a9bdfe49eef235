"""What a kind of job declares."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from console.epp.namespaces import Kind
from console.epp.national.adapting import FieldValues
from console.errors import InputError
from console.records import dataclass
from console.safety.account import Account
from console.safety.reading_batch import ReadingBatch
from console.store.jobs import JobRow, RowState
from console.store.profiles import Profile
from console.workflows.dns.lazy import new_checker
from console.workflows.plans.performing import Done
from console.workflows.plans.plan import Plan

if TYPE_CHECKING:
    from console.workflows.dns.checker import Checker

Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Work:
    account: Account
    job_id: int
    settings: Settings
    read_sets: set[tuple[Kind, str]] = field(default_factory=set)

    @cached_property
    def batch(self) -> ReadingBatch:
        return ReadingBatch(self.account, self.job_id)

    @cached_property
    def dns(self) -> "Checker":
        """One for all rows, so that a dead server is waited for once."""
        return new_checker(self.account)

    def with_fields(self, plan: Plan) -> Plan:
        """What the job's form took for the registry's own fields."""
        values = self.settings.get("fields")
        return plan.extended(FieldValues(values)) if values else plan

    def code_key(self, row: JobRow) -> str:
        return self.account.profile.secret_key(f"job/{self.job_id}/{row.position}")


Stage = Callable[[Work, Sequence[JobRow]], Awaitable[list[JobRow]]]


@dataclass(frozen=True)
class JobKind:
    title: str
    act: Stage
    prepare: Stage | None = None  # says for each row what will be sent, or why it is skipped
    asks_for: tuple[str, ...] = ()  # the settings that it needs
    changes: bool = True
    batch: Callable[[Profile], int] = lambda profile: 1  # how many rows `act` takes
    # What shows in the journal that a row was done. Without it, doing it again changes nothing.
    verb: str = ""
    request_holds: str = ""
    keeps_codes: bool = False
    creates_hosts: bool = False  # those of its name servers that are missing
    replaces: Kind | None = None  # what its setting "old" names
    operation: str = ""  # that some registries lack
    offered: bool = True  # in the New job form


class Unsuited(InputError):
    """The job is not for this domain as it is now, so its row is skipped."""


def skipped(row: JobRow, why: str) -> JobRow:
    return replace(row, state=RowState.SKIPPED, detail=why)


def done(row: JobRow, detail: str, state: RowState = RowState.DONE) -> JobRow:
    return JobRow(row.position, row.name, state, detail, row.terms)


def performed(row: JobRow, result: Done, price: str = "") -> JobRow:
    told = ", ".join(filter(None, (result.message, price)))
    if not result.surprises:
        return done(row, told)
    row = replace(row, terms={**row.terms, "not_as_asked": True})
    return done(row, " ".join((f"{told}.", *result.surprises)))
