"""What is due at one registry, from the store alone."""

from functools import partial
from itertools import islice

from console.epp.namespaces import Kind
from console.extension_loader import declared
from console.records import dataclass
from console.safety.account import Account
from console.store.dns_checks import Health
from console.store.jobs import Job
from console.store.journal import Entry, Outcome
from console.store.listing import Listing
from console.store.stages import pending_domains_in
from console.store.transfers import TransferRow
from console.workflows.jobs.standing import unfinished_jobs

MONTHS_SHOWN = 12
MOST_LISTED = 20


@dataclass(frozen=True)
class LooseEnd:
    """A stage in which a domain waits for us. An extension's `workflows.py` declares LOOSE_END."""

    stage: str
    heading: str
    need: str


@dataclass(frozen=True)
class Due:
    domains: int
    expiring: int
    expiries: tuple[tuple[str, int], ...]  # ("2027-03", how many), from this month on
    transfers: tuple[TransferRow, ...]
    unread: int
    pending: tuple[Entry, ...]
    unknown: tuple[Entry, ...]
    unfinished: tuple[Job, ...]
    messages_behind: int
    loose_ends: dict[LooseEnd, tuple[str, ...]]  # with their domains
    dns_faults: dict[Health, int]


def what_is_due(account: Account) -> Due:
    now = account.now()

    def count(view: str) -> int:
        return account.store.lists.count(Kind.DOMAIN, Listing(view=view), now)

    first = now.year * 12 + now.month - 1
    months = [f"{n // 12:04}-{n % 12 + 1:02}" for n in range(first, first + MONTHS_SHOWN)]
    entries = account.store.journal.open_entries()
    ends = declared("workflows", "LOOSE_END", account.features.services)
    waiting_in = partial(pending_domains_in, account.store.database, account.profile.id)
    return Due(
        count("all"),
        count("expiring"),
        tuple((month, count(f"month:{month}")) for month in months),
        tuple(account.store.transfers.rows(Listing(view="open"))),
        account.queue.count_unseen(),
        tuple(entry for entry in entries if entry.outcome is Outcome.PENDING),
        tuple(entry for entry in entries if entry.outcome is Outcome.UNKNOWN),
        tuple(unfinished_jobs(account)),
        account.queue.count_behind(),
        {end: tuple(islice(waiting_in(end.stage), MOST_LISTED)) for end in ends},
        {result: count(f"dns:{result}") for result in (Health.BROKEN, Health.WARNING)},
    )
