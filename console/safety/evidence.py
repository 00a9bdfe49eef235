"""What can count as proof about a journalled command (safety rule 3)."""

import contextlib
import re
from collections.abc import Callable
from datetime import datetime, time, timedelta
from functools import cached_property

from console.epp.objects import ObjectInfo
from console.epp.recall import period_of, recall
from console.epp.reply import read_stored_response
from console.epp.response import Response
from console.epp.results import Code
from console.errors import ProtocolError
from console.safety.account import Account
from console.safety.wishes import find
from console.store.journal import Entry, Outcome

Verdict = Outcome | None  # None: there is no proof either way
ROUNDING = timedelta(seconds=2)
_CLOCK_MARGIN = timedelta(seconds=60)
_FRESH = timedelta(hours=1)  # a form may stay open that long after its reading
_LISTS = ("statuses", "nameservers", "contacts", "addresses", "keys")
_CLIENT_TRID = re.compile("clTRID>[^<]*")


def is_since(entry: Entry, moment: datetime | None) -> bool | None:
    """Whether a time of the registry's lies after the sending; None if it is too close to call."""
    if moment is None:
        return None
    sent = entry.sent + entry.clock_skew
    if moment >= sent - ROUNDING:
        return True
    day_only = moment.time() == time()  # some registries give no time of day
    return False if moment < sent - (timedelta(days=1) if day_only else _CLOCK_MARGIN) else None


def is_same_command(one: Entry, other: Entry) -> bool:
    """Two tries of one order, of which the registry can carry out only one."""
    if one.intent != other.intent:
        return False
    if one.intent.verb == "renew":  # at whatever price
        return recall(one.intent, one.request) == recall(other.intent, other.request)
    if one.intent.verb in ("create", "transfer-request"):  # whatever else they differ in
        return period_of(one.request) == period_of(other.request)
    return _CLIENT_TRID.sub("", one.request) == _CLIENT_TRID.sub("", other.request)


class Evidence:
    """What the journal knows round one command."""

    def __init__(self, account: Account, entry: Entry) -> None:
        self.account = account
        self.entry = entry
        self.was_accepted = entry.outcome is Outcome.PENDING
        self._reading = account.store.journal.reading_before(entry)

    @cached_property
    def before(self) -> Response | None:
        """The reading from which the command started."""
        with contextlib.suppress(ProtocolError):
            return read_stored_response(self.frame_before) if self.frame_before else None
        return None

    @property
    def frame_before(self) -> str:
        return self._reading.reply if self._reading else ""

    @property
    def info_before(self) -> ObjectInfo | None:
        return self.before.find(ObjectInfo) if self.before else None

    @property
    def is_before_fresh(self) -> bool:
        return self._reading is not None and self.entry.sent - self._reading.sent < _FRESH

    def is_ours(self, registrar: str | None) -> bool:
        profile = self.account.profile
        return profile.is_us(registrar) or registrar == profile.client_id

    def is_others_work(self, info: ObjectInfo) -> bool:
        """The registry names someone else as having changed it since."""
        is_other = bool(info.updated_by) and not self.is_ours(info.updated_by)
        return is_other and is_since(self.entry, info.updated) is not False

    def is_untouched(self, now: Response | None) -> bool:
        """By the date of its latest change, which has not moved since the reading before."""
        was, info = self.info_before, now.find(ObjectInfo) if now else None
        return bool(was and info and was.updated and was.updated == info.updated)

    def by_state(
        self,
        shows: Callable[[Response | None], bool | None],
        now: Response | None,
        if_so: Outcome = Outcome.APPLIED,
    ) -> Verdict:
        """`shows` tells whether a reading has the command's effect; None is an object gone."""
        if not (is_shown := shows(now)):
            return None if is_shown is None else Outcome.NOT_APPLIED
        if self.was_accepted:
            return if_so
        was_shown = shows(self.before) if self.before and self.info_before else None
        info = now.require(ObjectInfo) if now else None
        if was_shown or (info and self.is_others_work(info)):
            return None
        is_touched = is_since(self.entry, info.updated) if info else None
        if was_shown is False and self.is_before_fresh:
            # A date that moved, yet lies before our sending, is that of someone else's change.
            has_moved = info and self.info_before and info.updated != self.info_before.updated
            return None if has_moved and is_touched is False else if_so
        return if_so if is_touched else None

    def rivals(self, now: Response | None = None) -> list[Entry]:
        """Other commands of ours that could have had the same effect, or have undone it."""
        others = self.account.store.journal.changes_to(self.entry.intent.target)
        return [
            other for other in others if other.id != self.entry.id and self._is_rival(other, now)
        ]

    def _is_rival(self, other: Entry, now: Response | None) -> bool:
        entry = self.entry
        if other.intent.kind is not entry.intent.kind or not self._overlaps(other, now):
            return False
        if is_same_command(entry, other) and not other.took_effect:
            # Nothing tells such tries apart, so the latest stands for all.
            return other.id > entry.id and other.outcome is not Outcome.REFUSED
        if other.intent.verb == entry.intent.verb == "transfer-request" and (
            other.took_effect or other.code == Code.PENDING
        ):
            return other.sent > entry.sent - _CLOCK_MARGIN  # only their dates tell them apart
        if other.may_land_late:
            return other.intent.verb == entry.intent.verb and entry.sent - other.sent < _FRESH
        if not other.took_effect:
            return other.is_open
        if self._reading:
            # One that was still on its way then may not show in the reading.
            # A verdict brings a newer reading, unless it found the object gone.
            is_read_since = other.inferred and not (other.intent.deletes and entry.intent.deletes)
            return other.ended > (entry if is_read_since else self._reading).sent
        is_repeat = entry.intent.verb == "renew" and is_same_command(entry, other)
        return is_repeat or other.sent > entry.sent - _CLOCK_MARGIN

    def _overlaps(self, other: Entry, now: Response | None) -> bool:
        both = (self.entry, other)
        updates = sum(side.intent.verb == "update" for side in both)
        if updates != 2 or now is None:
            return updates != 1
        ours, theirs = (
            {
                (wish.field, wish.item if wish.field in _LISTS else "")
                for wish in find(side.intent, side.request, now)
            }
            for side in both
        )
        return not ours.isdisjoint(theirs)
