"""The poll queue: keep first, then acknowledge, and that only when asked."""

import contextlib
from collections.abc import AsyncIterator, Callable

from console.epp.extensions.balance import Balance
from console.epp.extensions.maintenance import Outages
from console.epp.objects import Decision
from console.epp.poll import PollAck
from console.epp.reply import read_stored_response
from console.epp.results import Code, Refused
from console.epp.transfer import TransferState
from console.errors import ConsoleError, InputError, LinkError, ProtocolError
from console.i18n import tr
from console.store.inbox import Message
from console.store.listing import Listing
from console.workflows import account
from console.workflows.keeping import is_code_safe, kept_code, peek
from console.workflows.locks import finish_relocks
from console.workflows.reading import read_if_possible
from console.workflows.registry import Registry
from console.workflows.sending import NotApplied, send
from console.workflows.sentences import describe_transfer
from console.workflows.settling import settle, settle_by_decision
from console.workflows.transfer_states import note_transfer, query_transfer


class CodeNotSeen(ConsoleError):
    """The message holds a transfer code that no keyring took: the ack would destroy it."""

    def __init__(self, message: Message) -> None:
        super().__init__(
            tr("A message holds a transfer code, and no keyring has taken it."),
            tr("Acknowledge it by hand, to be shown the code first."),
        )
        self.held_by = message


async def look(registry: Registry) -> Message | None:
    """Save the first message of the queue, and leave it there."""
    async with registry.queue_turn():
        message = await peek(registry)
    await _apply_all(registry)
    return message


async def acknowledge(registry: Registry, message: Message) -> None:
    async with turn_to_acknowledge(registry) as first:
        current = registry.inbox.get(message.id)
        if current and not current.acknowledged:
            check_may_acknowledge(registry, current, first)
            await _acknowledge(registry, current)
    await look(registry)


async def drain(
    registry: Registry, show_code: Callable[[Message, str], None] | None = None
) -> AsyncIterator[Message]:
    """Save and acknowledge until the queue is empty, yielding each message when it is done."""
    registry.check_writable()
    previous = None
    while True:
        await _apply_all(registry)
        async with turn_to_acknowledge(registry) as message:
            if message is None:
                return
            if message.id == previous:
                raise ProtocolError(
                    tr("The registry serves message {id} again after its ack.", id=message.queue_id)
                )
            if show_code and not is_code_safe(registry, message):
                show_code(message, await kept_code(registry, message) or "")
                registry.codes_safe.add(message.id)
            check_may_acknowledge(registry, message, message)
            await _acknowledge(registry, message)
        previous = message.id
        yield message


async def acknowledge_all(registry: Registry) -> int:
    return len([message async for message in drain(registry)])


@contextlib.asynccontextmanager
async def turn_to_acknowledge(registry: Registry) -> AsyncIterator[Message | None]:
    """Gives the first message, which no other console can take away before our ack."""
    async with registry.queue_turn():
        registry.recorder.adopt_orphans()
        for entry in registry.unknown_outcomes():
            if entry.intent.verb == "poll-ack":  # it may still land, on whatever has its id then
                await settle(registry, entry.id)
        yield await peek(registry)


def check_may_acknowledge(registry: Registry, message: Message, first: Message | None) -> None:
    if not is_code_safe(registry, message):
        raise CodeNotSeen(message)
    if not message.queue_id:
        raise ProtocolError(
            tr("The registry gave this message no id, so it cannot be acknowledged.")
        )
    if first and first.id != message.id and registry.inbox.has_reused_ids():
        raise InputError(
            tr("This message is no longer the first, and its id may by now be another's."),
            tr("Acknowledge the first one, or all."),
        )


async def _acknowledge(registry: Registry, message: Message) -> None:
    registry.inbox.mark(message, "ack_sent")
    try:
        try:
            await send(registry, PollAck(message.queue_id))
        except NotApplied:  # proven by the queue itself, so this is no blind repeat
            if not is_code_safe(registry, message):
                raise CodeNotSeen(message) from None
            await send(registry, PollAck(message.queue_id))
    except Refused as refusal:
        if refusal.code != Code.NOT_FOUND:  # else another of the registrar's systems was quicker
            raise
    registry.inbox.mark(message, "acknowledged")
    registry.messages_waiting = max(registry.messages_waiting - 1, 0)
    registry.listener.changed()


async def _apply_all(registry: Registry) -> None:
    for message in registry.inbox.rows(Listing(view="unapplied", sort="id")):
        await _apply(registry, message)


async def _apply(registry: Registry, message: Message) -> None:
    """Carry what a message tells into the transfers, the journal and the portfolio."""
    response = read_stored_response(message.frame)
    if transfer := response.find(TransferState):
        await _apply_transfer(registry, message, transfer)
    if decision := response.find(Decision):
        settle_by_decision(registry, decision, message.text)
    kind = message.object_kind
    if kind and registry.features.has(kind):
        # An object that cannot be read must not block the queue.
        with contextlib.suppress(LinkError, InputError):
            await read_if_possible(registry, kind, message.object_name)
    if response.find(Outages):
        await account.read_outages(registry)
    if response.find(Balance):
        await account.read_balance(registry)
    if decision:
        await finish_relocks(registry)
    registry.inbox.mark(message, "applied")
    registry.listener.changed()


async def _apply_transfer(registry: Registry, message: Message, told: TransferState) -> None:
    if told.status:
        note_transfer(registry, told, from_message=True)
        return
    # The notice only names the object, so the rest must be asked.
    with contextlib.suppress(Refused, LinkError, InputError):
        state = await query_transfer(registry, told.kind, message.object_name)
        if state.is_pending:
            registry.inbox.reword(message, describe_transfer(registry.profile, state))
