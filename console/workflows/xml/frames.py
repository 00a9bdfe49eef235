"""Sending a frame that a user wrote, and passing an exchange on."""

from console.epp.document import pretty
from console.epp.masking import MASK
from console.epp.request import Request
from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.safety.acknowledging import check_may_acknowledge, turn_to_acknowledge
from console.safety.keeping import keep
from console.safety.payments import Order, under
from console.safety.sending import Sent, deliver
from console.store.journal import Entry
from console.store.listing import Listing
from console.wording.commands import describe_outcome


async def send_frame(account: Account, request: Request, ordered: float) -> Sent:
    """Under the same rules as any command. The caller reads the changed object, with `catch_up`."""
    intent = request.intent
    if intent.verb == "change-password":
        raise InputError(
            tr("A frame of your own cannot change the password: the keyring would fall behind."),
            tr("Use Registry ▸ Change password in the window."),
        )
    if MASK in request.masked.hidden:
        raise InputError(
            tr("The frame holds {mask} where a secret was masked.", mask=MASK),
            tr("Type the real value there first."),
        )
    if intent.verb == "poll-ack":
        return await _acknowledge(account, request)
    with under(Order(ordered)):
        sent = await deliver(account, request)
    if intent.verb == "poll-req" and sent.answer and sent.succeeded:
        await keep(account, sent.answer)
    return sent


async def _acknowledge(account: Account, request: Request) -> Sent:
    account.check_writable()
    queue_id = request.intent.target
    async with turn_to_acknowledge(account) as first:
        queued = account.store.inbox.rows(Listing(view="queued"))
        kept = next((message for message in queued if message.queue_id == queue_id), None)
        if kept:
            check_may_acknowledge(account, kept, first)
            account.store.inbox.mark(kept, "ack_sent")
        elif first:  # with an empty queue there is nothing to lose
            raise InputError(
                tr("Message {id} is not in the inbox, and an ack would lose it.", id=queue_id),
                tr("Only a message that the console has seen in the queue can be acknowledged."),
            )
        sent = await deliver(account, request)
        if kept and sent.succeeded:
            account.store.inbox.mark(kept, "acknowledged")
    return sent


def support_excerpt(account: Account, entry: Entry) -> str:
    """What a registry's support needs to find an exchange. The journal's frames are masked."""
    facts = {
        tr("Client ID"): account.profile.client_id,
        tr("Sent"): f"{entry.sent:%Y-%m-%d %H:%M:%S} UTC",
        tr("Command"): f"{entry.intent.label} {entry.intent.target}".strip(),
        "clTRID": entry.client_trid,
        "svTRID": entry.server_trid,
        tr("Result"): f"{entry.code or describe_outcome(entry.outcome)} {entry.note}".strip(),
    }
    return "\n\n".join(
        (
            "\n".join(f"{label}: {value}" for label, value in facts.items() if value),
            tr("Request (secrets masked):") + "\n" + pretty(entry.request),
            tr("Reply (secrets masked):") + "\n" + (pretty(entry.reply) or tr("None came.")),
        )
    )
