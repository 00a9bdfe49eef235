"""The inbox."""

from console.errors import InputError
from console.i18n import tr, tr_count
from console.store.inbox import Flag, Message
from console.ui.desk import Desk
from console.ui.dialogs.code import show_code
from console.ui.dialogs.confirm import confirm
from console.ui.dialogs.frames import show_reply
from console.ui.theme import Tone
from console.workflows import messages
from console.workflows.keeping import kept_code
from console.workflows.registry import Registry


def selected(desk: Desk) -> Message:
    assert isinstance(desk.subject, Message)
    return desk.subject


async def look(desk: Desk) -> None:
    registry = desk.registry
    await desk.work(messages.look(registry))
    count = registry.messages_waiting
    desk.say(
        tr_count("{n} message waits at the registry", "{n} messages wait at the registry", count)
    )


async def acknowledge(desk: Desk) -> None:
    registry, message = desk.registry, selected(desk)
    while True:
        try:
            await desk.work(messages.acknowledge(registry, message))
        except messages.CodeNotSeen as stop:
            if not await _show_before_ack(desk, registry, stop.held_by):
                return
        else:
            desk.say(tr("Acknowledged the message; it stays here"), Tone.GOOD)
            return


async def acknowledge_all(desk: Desk) -> None:
    registry = desk.registry
    text = tr(
        "Each message is saved here, then removed from the registry's queue. Any other system "
        "that reads this queue, such as your billing, will never see them."
    )
    title, accept = tr("Acknowledge all messages?"), tr("Acknowledge all")
    if registry.profile.is_production and not await confirm(desk, title, text, accept):
        return
    while True:
        try:
            await desk.work(messages.acknowledge_all(registry))
        except messages.CodeNotSeen as stop:
            if not await _show_before_ack(desk, registry, stop.held_by):
                return
        else:
            desk.say(tr("Saved and acknowledged every message"), Tone.GOOD)
            return


async def _show_before_ack(desk: Desk, registry: Registry, message: Message) -> bool:
    note = tr(
        "{sentence}\n\nNo keyring has taken this code, so it is lost when the console "
        "closes. Note it down first.",
        sentence=message.sentence,
    )
    code = await _kept_code(desk, registry, message)
    if await show_code(desk, tr("A message holds a code"), code, note, tr("Acknowledge")):
        registry.codes_safe.add(message.id)
        return True
    return False


async def reveal_code(desk: Desk) -> None:
    message = selected(desk)
    code = await _kept_code(desk, desk.registry, message)
    await show_code(desk, tr("The code in this message"), code, message.sentence)


async def _kept_code(desk: Desk, registry: Registry, message: Message) -> str:
    if code := await desk.work(kept_code(registry, message)):
        return code
    raise InputError(
        tr("The code of this message is not in the keyring, or the keyring is locked.")
    )


async def mark(desk: Desk, flag: Flag, value: bool) -> None:
    registry, message = desk.registry, selected(desk)
    await desk.store(lambda: registry.inbox.mark(message, flag, value))


def show_xml(desk: Desk) -> None:
    message = selected(desk)
    show_reply(desk, tr("Message {id}", id=message.queue_id[:40]), message.frame)
