"""The inbox."""

from functools import partial

from console.errors import InputError
from console.i18n import tr, tr_count
from console.safety.account import Account
from console.safety.acknowledging import CodeNotSeen
from console.safety.keeping import kept_code
from console.store.inbox import Flag, Message
from console.store.listing import Listing
from console.ui.desk.desk import Desk
from console.ui.forms.code import show_code
from console.ui.forms.confirm import confirm
from console.ui.forms.frames import show_reply
from console.ui.team.assigning import may_work_on
from console.ui.widgets.places import Place
from console.ui.widgets.theme import Tone
from console.workflows import messages


def selected(desk: Desk) -> Message:
    assert isinstance(desk.subject, Message)
    return desk.subject


async def look(desk: Desk) -> None:
    account = desk.account
    await desk.work(messages.look(account))
    count = account.queue.waiting
    desk.say(
        tr_count("{n} message waits at the registry", "{n} messages wait at the registry", count)
    )


async def acknowledge(desk: Desk) -> None:
    account, message = desk.account, selected(desk)
    if not await may_work_on(desk, message):
        return
    while True:
        try:
            await desk.work(messages.acknowledge(account, message))
        except CodeNotSeen as stop:
            if not await _show_before_ack(desk, account, stop.held_by):
                return
        else:
            desk.say(tr("Acknowledged the message; it stays here"), Tone.GOOD)
            await _move_on(desk, account, message)
            return


async def _move_on(desk: Desk, account: Account, acknowledged: Message) -> None:
    """To the next in the queue, or to none: a second click must not land on Archive."""
    inbox = account.store.inbox
    queued = await desk.bridge.call(lambda: inbox.rows(Listing(view="queued", sort="id", limit=1)))
    is_still_selected = isinstance(desk.subject, Message) and desk.subject.id == acknowledged.id
    if is_still_selected:
        desk.go(Place("messages", "all", queued[0].id if queued else None), account)
        for message in queued:
            await desk.store(partial(inbox.mark, message, "seen"))


async def acknowledge_all(desk: Desk) -> None:
    account = desk.account
    text = tr(
        "Each message is saved here, then removed from the registry's queue. Any other system "
        "that reads this queue, such as your billing, will never see them."
    )
    title, accept = tr("Acknowledge all messages?"), tr("Acknowledge all")
    if account.profile.is_production and not await confirm(desk, title, text, accept):
        return
    while True:
        try:
            await desk.work(messages.acknowledge_all(account))
        except CodeNotSeen as stop:
            if not await _show_before_ack(desk, account, stop.held_by):
                return
        else:
            desk.say(tr("Saved and acknowledged every message"), Tone.GOOD)
            return


async def _show_before_ack(desk: Desk, account: Account, message: Message) -> bool:
    note = tr(
        "{sentence}\n\nNo keyring has taken this code, so it is lost when the console "
        "closes. Note it down first.",
        sentence=message.sentence,
    )
    code = await _kept_code(desk, account, message)
    if await show_code(desk, tr("A message holds a code"), code, note, tr("Acknowledge")):
        account.queue.codes_safe.add(message.id)
        return True
    return False


async def reveal_code(desk: Desk) -> None:
    message = selected(desk)
    code = await _kept_code(desk, desk.account, message)
    await show_code(desk, tr("The code in this message"), code, message.sentence)


async def _kept_code(desk: Desk, account: Account, message: Message) -> str:
    if code := await desk.work(kept_code(account, message)):
        return code
    if message.code_keeper not in ("", account.store.database.who):
        raise InputError(
            tr("The code of this message is in the keyring of {who}.", who=message.code_keeper),
            tr("Codes are never shared through the database."),
        )
    raise InputError(
        tr("The code of this message is not in the keyring, or the keyring is locked.")
    )


async def mark(desk: Desk, flag: Flag, value: bool) -> None:
    account, message = desk.account, selected(desk)
    await desk.store(lambda: account.store.inbox.mark(message, flag, value))


def show_xml(desk: Desk) -> None:
    message = selected(desk)
    show_reply(desk, tr("Message {id}", id=message.queue_id[:40]), message.frame)
