"""Reading the poll queue, acknowledging when asked, and acting on what messages tell."""

import contextlib
from collections.abc import AsyncIterator, Callable

from console.epp.namespaces import Kind
from console.epp.national.replies import described_parts
from console.epp.objects import Decision
from console.epp.reply import read_stored_response
from console.epp.response import Response
from console.epp.results import Refused
from console.epp.transfer import TransferState
from console.errors import InputError, LinkError, ProtocolError
from console.i18n import tr
from console.safety.account import Account
from console.safety.acknowledging import check_may_acknowledge, send_ack, turn_to_acknowledge
from console.safety.keeping import is_code_safe, kept_code, peek
from console.safety.own_news import note_news, settle_by_late_answer
from console.safety.relocking import finish_relocks
from console.safety.settling import settle, settle_by_decision
from console.safety.transfer_states import note_transfer, query_transfer
from console.store.inbox import Message
from console.store.journal import Outcome
from console.store.listing import Listing
from console.store.remarks import Remarks
from console.wording.messages import describe_transfer
from console.workflows.activity.told_changes import note_message, recent_events
from console.workflows.follow_ups import follow_up_message
from console.workflows.queries.objects import read_all, read_if_possible

_MOST_READ = 50


async def look(account: Account) -> Message | None:
    """Save the first message of the queue, and leave it there."""
    async with account.queue_turn():
        message = await peek(account)
    await _apply_all(account)
    return message


async def acknowledge(account: Account, message: Message) -> None:
    async with turn_to_acknowledge(account) as first:
        current = account.store.inbox.get(message.id)
        if current and not current.acknowledged:
            check_may_acknowledge(account, current, first)
            await send_ack(account, current)
    await look(account)


async def drain(
    account: Account, show_code: Callable[[Message, str], None] | None = None
) -> AsyncIterator[Message]:
    """Save and acknowledge until the queue is empty, yielding each message when it is done."""
    account.check_writable()
    previous = None
    while True:
        await _apply_all(account)
        async with turn_to_acknowledge(account) as message:
            if message is None:
                return
            if message.id == previous:
                raise ProtocolError(
                    tr("The registry serves message {id} again after its ack.", id=message.queue_id)
                )
            if show_code and not is_code_safe(account, message):
                show_code(message, await kept_code(account, message) or "")
                account.queue.codes_safe.add(message.id)
            check_may_acknowledge(account, message, message)
            await send_ack(account, message)
        previous = message.id
        yield message


async def acknowledge_all(account: Account) -> int:
    return len([message async for message in drain(account)])


async def _apply_all(account: Account) -> None:
    for message in account.store.inbox.rows(Listing(view="unapplied", sort="id")):
        await _apply(account, message)


async def _apply(account: Account, message: Message) -> None:
    """Carry what a message tells into the transfers, the journal and the portfolio."""
    response = read_stored_response(message.frame)
    if transfer := response.find(TransferState):
        await _apply_transfer(account, message, transfer)
    if decision := response.find(Decision):
        settle_by_decision(account, decision, message.text)
    for part in described_parts(response):
        note_news(account, part, message)
        if part.late:
            settle_by_late_answer(account, part.late, message)
    kind, known = message.object_kind, recent_events(account, message)
    if kind and account.features.has(kind):
        # An object that cannot be read must not block the queue.
        with contextlib.suppress(LinkError, InputError):
            await read_if_possible(account, kind, message.object_name)
    note_message(account, message, known)
    if kind and described_parts(response):  # some registries tell so how a pending action ended
        with contextlib.suppress(LinkError):
            for entry in account.store.journal.changes_to(message.object_name):
                if entry.outcome is Outcome.PENDING:
                    await settle(account, entry.id)
    await _read_the_others(account, response)
    await follow_up_message(account, response)
    if decision:
        await finish_relocks(account)
    account.store.inbox.mark(message, "applied")
    account.listener.changed()


async def _apply_transfer(account: Account, message: Message, told: TransferState) -> None:
    if told.status:
        note_transfer(account, told, from_message=True)
        return
    # The notice only names the object, so the rest must be asked.
    with contextlib.suppress(Refused, LinkError, InputError):
        state = await query_transfer(account, told.kind, message.object_name)
        if state.is_pending:
            account.store.inbox.reword(message, describe_transfer(account.profile, state))


async def _read_the_others(account: Account, response: Response) -> None:
    """One message may list thousands. Those beyond the first few wait for a refresh."""
    parts = described_parts(response)
    names = [name for part in parts for name in part.names(Kind.DOMAIN)][1:]
    if any(part.case.transfer == "arrived" for part in parts):
        account.store.objects.add_domains(dict.fromkeys(names[_MOST_READ:], Remarks()))
    with contextlib.suppress(LinkError, InputError):
        await read_all(account, Kind.DOMAIN, names[:_MOST_READ])
