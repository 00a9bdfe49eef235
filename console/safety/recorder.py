"""Writing every exchange into the journal, before and after."""

import asyncio
import itertools
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import UTC, datetime, timedelta

from console.epp.greeting import Greeting
from console.epp.intent import Intent
from console.epp.national.replies import described_parts
from console.epp.prices import Charge, Quotes
from console.epp.request import Request
from console.epp.response import Response
from console.epp.results import Code
from console.epp.transfer import TransferState
from console.epp.values import money
from console.errors import ConsoleError, StoreError
from console.i18n import tr
from console.records import dataclass
from console.safety.listener import Listener
from console.safety.payments import ORDER, check_may_pay
from console.session.exchange import Answer
from console.store.greetings import Greetings, ReceivedGreeting
from console.store.journal import Entry, Journal, Outcome
from console.store.runs import Run
from console.store.shared_frames import Query

_GREETING = Intent("greeting")
_LONGEST_BATCH = 15  # seconds


@dataclass(frozen=True)
class Funds:
    """The credit where the registry tells it, else the balance: the two are not the same sum."""

    amount: str
    as_of: datetime
    is_credit: bool


class JournalRecorder:
    def __init__(
        self, journal: Journal, greetings: Greetings, run: Run, listener: Listener
    ) -> None:
        self.latest_greeting = greetings.latest()
        self.latest_seconds: float | None = None
        self.funds: Funds | None = None
        self.login_warning = ""
        self.in_flight: dict[int, Intent] = {}
        self.no_change_in_flight = asyncio.Event()
        self.no_change_in_flight.set()
        self.batch_is_over: threading.Event | None = None  # of one that another thread writes
        self._unwritten: list[Query] = []  # batched queries that have ended
        self._batched: dict[int, Query] = {}  # those in flight, under ids that no entry has
        self._batch_ids = itertools.count(-1, -1)
        self._journal = journal
        self._greetings = greetings
        self._run = run
        self._listener = listener

    @property
    def clock_skew(self) -> timedelta:
        return self.latest_greeting.clock_skew if self.latest_greeting else timedelta()

    def begin(self, request: Request | None) -> int:
        intent = request.intent if request else _GREETING
        client_trid, frame = (request.client_trid, request.masked.text) if request else (None, "")
        self._run.check_reachable()
        if request and request.is_batched:
            skew, key = self.clock_skew.total_seconds(), next(self._batch_ids)
            self._batched[key] = Query(intent, time.time(), skew, client_trid, frame)
            return key
        if self.batch_is_over:  # so that the journal keeps its order
            self.batch_is_over.wait(_LONGEST_BATCH)
        self._journal.add_queries(self._unwritten)
        self._unwritten = []
        job = order.job if (order := ORDER.get()) and intent.changes else None
        # In one transaction, or two consoles could each find the way free.
        with self._journal.alone(intent.target) if intent.changes else nullcontext():
            if intent.changes:
                self._run.check_standing()
            if intent.billable:
                check_may_pay(self._journal, intent)
            entry_id = self._journal.begin(
                self._run.id, job, intent, client_trid, frame, self.clock_skew
            )
        if intent.changes:
            self._run.check_awake()
            self.no_change_in_flight.clear()
        self.in_flight[entry_id] = intent
        self._listener.changed()
        return entry_id

    def take_unwritten(self) -> list[Query]:
        taken, self._unwritten = self._unwritten, []
        return taken

    def give_back(self, queries: list[Query]) -> None:
        self._unwritten[:0] = queries

    def answered(self, request: Request | None, answer: Answer) -> None:
        if answer.entry_id not in self._batched:
            with _blaming(answer.entry_id):
                return self._record(answer)
        query, response = self._batched.pop(answer.entry_id), answer.response
        self.latest_seconds = answer.seconds
        if response.extensions:
            self._note_account(query.intent, response)
        ending = (outcome_of(query.intent, response), answer.frame.text, response.explanation())
        figures = (response.sent_code, response.server_trid, answer.seconds)
        return self._unwritten.append(Query(*query[:5], *ending, *figures))

    def _record(self, answer: Answer) -> None:
        intent = self._land(answer.entry_id)
        self.latest_seconds = answer.seconds
        reply, frame = answer.reply, answer.frame.text
        charge, priced = "", None
        if isinstance(reply, Greeting):
            self.latest_greeting = ReceivedGreeting(reply, datetime.now(UTC))
            self._greetings.save(frame, self.latest_greeting.received)
            outcome, note, code, server_trid = Outcome.ANSWERED, reply.server or "", None, None
        else:
            outcome, note = outcome_of(intent, reply), reply.explanation()
            code, server_trid = reply.sent_code, reply.server_trid
            charge = self._note_account(intent, reply)
            priced = reply if charge or reply.find(Quotes) is not None else None
        self._journal.finish(
            answer.entry_id, outcome, frame, note, code, server_trid, answer.seconds, charge, priced
        )
        self._listener.changed()

    def lost(self, request: Request | None, entry_id: int, why: str, frame: str) -> None:
        if query := self._batched.pop(entry_id, None):
            self._unwritten.append(query._replace(outcome=Outcome.NO_ANSWER, reply=frame, note=why))
            return
        with _blaming(entry_id):
            self._journal.finish(entry_id, _unanswered(self._land(entry_id)), frame, why)
        self._listener.changed()

    def adopt_orphans(self) -> None:
        """Entries still marked as sent, for which nobody waits any more."""
        for entry in self._journal.open_entries():
            if entry.outcome is Outcome.SENT and not self._is_awaited(entry):
                note = tr("The console stopped before it could record an answer.")
                self._journal.settle(entry, _unanswered(entry.intent), note)

    def _note_account(self, intent: Intent, response: Response) -> str:
        """Keep what a reply says of the account, and return what the command was charged."""
        if intent.logs_in:
            self.login_warning = "".join(part.login_warning() for part in response.extension_data())
            if self.login_warning and response.succeeded:
                self._listener.problem(ConsoleError(self.login_warning))
        if intent.verb == "poll-req":
            return ""  # a message's figures are those of the day it was queued
        now, charge = datetime.now(UTC), response.find(Charge)
        credits = (part.credit() for part in response.extension_data())
        if (credit := next((item for item in credits if item is not None), None)) is not None:
            self.funds = Funds(money(credit, None), now, is_credit=True)
        elif charge and charge.balance is not None and not (self.funds and self.funds.is_credit):
            self.funds = Funds(money(charge.balance, charge.currency), now, is_credit=False)
        return charge.words() if charge and intent.changes else ""

    def _land(self, entry_id: int) -> Intent:
        intent = self.in_flight.pop(entry_id)
        if not any(other.changes for other in self.in_flight.values()):
            self.no_change_in_flight.set()
        return intent

    def _is_awaited(self, entry: Entry) -> bool:
        is_others = entry.run != self._run.id and self._run.is_alive(entry.run)
        return is_others or entry.id in self.in_flight


@contextmanager
def _blaming(entry_id: int) -> Iterator[None]:
    """An error that names its entry tells the caller that the command had left already."""
    try:
        yield
    except StoreError as error:
        error.entry_id = entry_id
        raise


def outcome_of(intent: Intent, response: Response) -> Outcome:
    if intent.changes and response.code == Code.FAILED:
        return Outcome.UNKNOWN  # a server may fail after it has done the work
    if not response.succeeded:
        return Outcome.REFUSED
    if not intent.changes:
        return Outcome.ANSWERED
    # Not every registry answers a transfer request with 1001.
    transfer = response.find(TransferState) if intent.verb == "transfer-request" else None
    is_told = any(part.reply.is_pending for part in described_parts(response))
    pending = response.code == Code.PENDING or is_told or (transfer and transfer.is_pending)
    return Outcome.PENDING if pending else Outcome.APPLIED


def _unanswered(intent: Intent) -> Outcome:
    return Outcome.UNKNOWN if intent.changes else Outcome.NO_ANSWER
