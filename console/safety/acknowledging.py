"""An ack leaves only for a message that is kept, with its code, and that its id still names."""

import contextlib
from collections.abc import AsyncIterator

from console.epp.poll import PollAck
from console.epp.results import Code, Refused
from console.errors import ConsoleError, InputError, ProtocolError
from console.i18n import tr
from console.safety.account import Account
from console.safety.keeping import is_code_safe, peek
from console.safety.sending import NotApplied, send
from console.safety.settling import settle
from console.store.inbox import Message


class CodeNotSeen(ConsoleError):
    """The message holds a transfer code that no keyring took: the ack would destroy it."""

    def __init__(self, message: Message) -> None:
        super().__init__(
            tr("A message holds a transfer code, and no keyring has taken it."),
            tr("Acknowledge it by hand, to be shown the code first."),
        )
        self.held_by = message


@contextlib.asynccontextmanager
async def turn_to_acknowledge(account: Account) -> AsyncIterator[Message | None]:
    """Gives the first message, which no other console can take away before our ack."""
    async with account.queue_turn():
        account.recorder.adopt_orphans()
        for entry in account.unknown_outcomes():
            if entry.intent.verb == "poll-ack":  # it may still land, on whatever has its id then
                await settle(account, entry.id)
        yield await peek(account)


def check_may_acknowledge(account: Account, message: Message, first: Message | None) -> None:
    if not is_code_safe(account, message):
        raise CodeNotSeen(message)
    if not message.queue_id:
        raise ProtocolError(
            tr("The registry gave this message no id, so it cannot be acknowledged.")
        )
    if first and first.id != message.id and account.store.inbox.has_reused_ids():
        raise InputError(
            tr("This message is no longer the first, and its id may by now be another's."),
            tr("Acknowledge the first one, or all."),
        )


async def send_ack(account: Account, message: Message) -> None:
    account.store.inbox.mark(message, "ack_sent")
    try:
        try:
            await send(account, PollAck(message.queue_id))
        except NotApplied:  # proven by the queue itself, so this is no blind repeat
            if not is_code_safe(account, message):
                raise CodeNotSeen(message) from None
            await send(account, PollAck(message.queue_id))
    except Refused as refusal:
        if refusal.code != Code.NOT_FOUND:  # else another of the registrar's systems was quicker
            raise
    account.store.inbox.mark(message, "acknowledged")
    account.queue.waiting = max(account.queue.waiting - 1, 0)
    account.listener.changed()
