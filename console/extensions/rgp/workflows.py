"""What is known for a restore report, and the restores that still lack theirs."""

from dataclasses import replace
from datetime import datetime, timedelta

from console.epp.domain import Domain
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.reply import read_stored_response
from console.errors import InputError
from console.extensions.rgp.wire import AWAITS_REPORT
from console.i18n import moment_text, tr
from console.records import dataclass
from console.safety.account import Account
from console.store.journal import Entry, Outcome
from console.wording.differences import FIELDS, values_of
from console.workflows.overview import LooseEnd
from console.workflows.user_input import moment

_CHANGES_LOOKED_BACK = 100
_CLOCK_MARGIN = timedelta(minutes=1)
_FROM_JOURNAL, _FROM_REGISTRY = tr("When the console sent it"), tr("The registry's date of change")


@dataclass(frozen=True)
class Past:
    before: str
    now: str
    deleted: datetime | None
    deletion_source: str
    restored: datetime | None
    restore_source: str


def recall(account: Account, domain: Domain) -> Past:
    """For a domain that is deleted, or half restored."""
    name = canonical(Kind.DOMAIN, domain.name)
    history = account.store.journal.history(Kind.DOMAIN, name, _CHANGES_LOOKED_BACK)
    changes = [entry for entry in history if entry.took_effect or entry.outcome is Outcome.UNKNOWN]
    stored = account.store.objects.get(Kind.DOMAIN, name)
    is_restoring = bool(stored and stored.response.is_in_stage(AWAITS_REPORT))
    restore = None
    if is_restoring and changes and changes[0].intent.verb == "restore":
        restore = changes.pop(0)
    # An earlier deletion, with other changes after it, is not the one that is being undone.
    deletion = next(
        (item for item in changes[:1] if item.intent.deletes and item.took_effect), None
    )
    # Little but its deletion changes a deleted domain, until a restore is asked for.
    while_deleted = _reading_before(account, restore) if is_restoring else domain
    deleted = _when(deletion, while_deleted)
    # Where we did not see it then: today's record, less the statuses that the deletion brought.
    before = _reading_before(account, deletion) or replace(domain, statuses=())
    return Past(_record(before), _record(domain), *deleted, *_when(restore, domain))


def past_moment(typed: str, now: datetime, deleted: datetime | None = None) -> datetime:
    when = moment(typed, is_local=True)
    if when > now + _CLOCK_MARGIN:
        raise InputError(tr("That is in the future: it is now {now}.", now=moment_text(now)))
    if deleted and when < deleted:
        since = moment_text(deleted, seconds=True)
        raise InputError(tr("That is before the deletion, at {when}.", when=since))
    return when


def _when(change: Entry | None, reading: Domain | None) -> tuple[datetime | None, str]:
    """By the registry's clock, and how it is known."""
    if change:
        return change.sent + change.clock_skew, _FROM_JOURNAL
    if reading and reading.updated:
        return reading.updated, _FROM_REGISTRY
    return None, tr("The console does not know it")


def _reading_before(account: Account, change: Entry | None) -> Domain | None:
    reading = account.store.journal.reading_before(change) if change else None
    return read_stored_response(reading.reply).find(Domain) if reading else None


def _record(domain: Domain) -> str:
    return "\n".join(
        f"{FIELDS[field]}: {text}" for field, text in values_of(domain).items() if text
    )


LOOSE_END = LooseEnd(AWAITS_REPORT, tr("Unfinished restores"), tr("Report due"))
