"""The poll queue: keep first, then acknowledge, and that only when asked."""

import contextlib
import hashlib
import re
from collections.abc import AsyncIterator, Callable

from console.epp.extensions.balance import Balance
from console.epp.extensions.change_poll import Change
from console.epp.extensions.maintenance import Outages
from console.epp.names import canonical
from console.epp.objects import Decision, ObjectInfo
from console.epp.poll import PollAck, PollRequest
from console.epp.reply import read_stored_response
from console.epp.response import Response
from console.epp.results import Code, Refused
from console.epp.transfer import TransferState
from console.errors import ConsoleError, InputError, LinkError, ProtocolError
from console.i18n import tr
from console.session.exchange import Answer
from console.store.inbox import Message
from console.store.journal import Outcome
from console.store.listing import Listing
from console.workflows import account
from console.workflows.comparing import differences
from console.workflows.locks import finish_relocks
from console.workflows.reading import note_transfer, query_transfer, read_if_possible
from console.workflows.registry import Registry
from console.workflows.sending import NotApplied, send
from console.workflows.sentences import describe_transfer, registrys_words, subject_of, tell

# What differs between two deliveries of one message.
_VARYING = re.compile(
    r"""<([\w.-]{1,64}:)?(trID|qDate)\b.{0,1000}?</[\w.:-]{0,65}\2>|\scount\s*=\s*["']\d+["']|\s+""",
    re.DOTALL,
)


class CodeNotSeen(ConsoleError):
    """The message holds a transfer code that no keyring took: the ack would destroy it."""

    def __init__(self, message: Message) -> None:
        super().__init__(
            tr("A message holds a transfer code, and there is no keyring to keep it."),
            tr("Acknowledge it by hand, to be shown the code first."),
        )
        self.held_by = message


async def look(registry: Registry) -> Message | None:
    """Save the first message of the queue, and leave it there."""
    async with registry.queue_turn:
        message = await _peek(registry)
    if message:
        await _apply(registry, message)
    return message


async def acknowledge(registry: Registry, message: Message) -> None:
    async with registry.queue_turn:
        # The queue may have moved on, and by now this id may name a message that we have not seen.
        first = await _peek(registry)
        current = registry.inbox.get(message.id)
        if first and first.queue_id == message.queue_id and first.id != message.id:
            registry.inbox.mark(message, "acknowledged")
        elif current and not current.acknowledged:
            await _acknowledge(registry, current)
    await look(registry)


async def drain(
    registry: Registry, show_code: Callable[[Message, str], None] | None = None
) -> AsyncIterator[Message]:
    """Save and acknowledge until the queue is empty, yielding each message when it is done."""
    registry.check_writable()
    previous = None
    while message := await look(registry):
        if message.id == previous:
            raise ProtocolError(
                tr("The registry serves message {id} again after its ack.", id=message.queue_id)
            )
        if show_code and not is_code_safe(registry, message):
            show_code(message, await kept_code(registry, message) or "")
            registry.codes_safe.add(message.id)
        async with registry.queue_turn:
            await _acknowledge(registry, message)
        previous = message.id
        yield message


async def acknowledge_all(registry: Registry) -> int:
    return len([message async for message in drain(registry)])


def is_code_safe(registry: Registry, message: Message) -> bool:
    return not message.has_code or message.id in registry.codes_safe


def code_key(registry: Registry, message: Message) -> str:
    return registry.profile.secret_key(f"message/{message.id}")


async def kept_code(registry: Registry, message: Message) -> str | None:
    return await registry.secrets.get(code_key(registry, message))


async def _peek(registry: Registry) -> Message | None:
    return await keep(registry, await registry.query(PollRequest()))


async def keep(registry: Registry, answer: Answer) -> Message | None:
    """Store the message that a poll request brought, if it brought one."""
    response = answer.response
    message = None
    if response.code != Code.QUEUE_EMPTY and (response.queue or response.code != 1000):
        message = await _store(registry, answer)
    count = response.queue.count if response.queue else None
    known, registry.messages_waiting = registry.messages_waiting, (count or 1) if message else 0
    if registry.messages_waiting > max(known, 1):
        waiting = tr("{n:,} messages wait at the registry.", n=registry.messages_waiting)
        registry.listener.news(registry, waiting)
    if message is None or count == 1:
        registry.inbox.mark_only_queued(message)
    registry.listener.changed()
    return message


async def _store(registry: Registry, answer: Answer) -> Message:
    response, frame = answer.response, answer.frame
    queued = response.queue.queued if response.queue else None
    topic, sentence = tell(registry.profile, response)
    draft = Message(
        (response.queue.id if response.queue else None) or "",
        hashlib.sha256(_VARYING.sub("", frame.text).encode(errors="replace")).hexdigest(),
        queued or registry.now(),
        topic,
        " ".join((sentence, *_what_changed(registry, response))),
        registrys_words(response),
        *subject_of(response),
        bool(frame.secrets),
        frame.text,
    )
    message, is_new = registry.inbox.keep(draft, dated=queued is not None)
    if not is_code_safe(registry, message):
        codes = "\n".join(dict.fromkeys(frame.secrets))
        if await registry.secrets.keep(code_key(registry, message), codes):
            registry.codes_safe.add(message.id)
    if is_new:
        registry.listener.news(registry, message.sentence)
    return message


def _what_changed(registry: Registry, response: Response) -> list[str]:
    """Against the message that showed the object before, or else against what we have stored."""
    change, after = response.find(Change), response.find(ObjectInfo)
    if not change or not after or change.state != "after":
        return []
    name = canonical(after.kind, after.name)
    before: ObjectInfo | None = (
        stored.info if (stored := registry.objects.get(after.kind, name)) else None
    )
    for message in registry.inbox.rows(Listing(name, "everything", limit=5)):
        earlier = read_stored_response(message.frame)
        if (twin := earlier.find(Change)) and (twin.state, twin.server_trid) == (
            "before",
            change.server_trid,
        ):
            before = earlier.find(ObjectInfo)
    return [f"{line}." for line in differences(before, after)] if before else []


async def _acknowledge(registry: Registry, message: Message) -> None:
    if not is_code_safe(registry, message):
        raise CodeNotSeen(message)
    if not message.queue_id:
        raise ProtocolError(
            tr("The registry gave this message no id, so it cannot be acknowledged.")
        )
    try:
        try:
            await send(registry, PollAck(message.queue_id))
        except NotApplied:  # proven by the queue itself, so this is no blind repeat
            await send(registry, PollAck(message.queue_id))
    except Refused as refusal:
        if refusal.code != Code.NOT_FOUND:  # else another of the registrar's systems was quicker
            raise
    registry.inbox.mark(message, "acknowledged")
    registry.messages_waiting = max(registry.messages_waiting - 1, 0)
    registry.listener.changed()


async def _apply(registry: Registry, message: Message) -> None:
    """Carry what a message tells into the transfers, the journal and the portfolio."""
    if message.applied:
        return
    response = read_stored_response(message.frame)
    if transfer := response.find(TransferState):
        await _apply_transfer(registry, message, transfer)
    if decision := response.find(Decision):
        _settle_pending(registry, decision, message.text)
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


def _settle_pending(registry: Registry, decision: Decision, note: str) -> None:
    outcome = Outcome.APPLIED if decision.approved else Outcome.NOT_APPLIED
    for entry in registry.journal.open_entries():
        # The server's id is the surer: people reuse client ids in frames of their own.
        ours, theirs = entry.server_trid, decision.server_trid
        if not (ours and theirs):
            ours, theirs = entry.client_trid, decision.client_trid
        if ours and ours == theirs and entry.outcome is not Outcome.SENT:
            registry.journal.settle(entry.id, outcome, note, entry.outcome)
