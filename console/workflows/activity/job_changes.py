"""What a job changed in each of its domains."""

from collections import defaultdict
from collections.abc import Iterable

from console.safety.account import Account
from console.wording.history import summary


def changes_by_name(account: Account, job_id: int, names: Iterable[str]) -> dict[str, str]:
    """In words, with the values before and after. A name with no change is left out."""
    told = defaultdict(list)
    for event in account.store.history.in_job(job_id, names):
        told[event.name].append(summary(event))
    return {name: "; ".join(lines) for name, lines in told.items()}
