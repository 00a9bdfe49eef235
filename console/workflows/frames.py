"""Frames that a user writes, opens, saves and passes on."""

from pathlib import Path

from console.epp.document import pretty
from console.epp.encoding import decode_file, encode_file
from console.epp.framing import MAX_FRAME_BYTES
from console.epp.masking import MASK, mask
from console.epp.request import Request
from console.epp.validation import Fault, load_schemas
from console.errors import InputError
from console.i18n import tr
from console.store.journal import Entry
from console.store.listing import Listing
from console.user_files import read_at_most, replacing
from console.workflows import messages
from console.workflows.keeping import keep
from console.workflows.payments import Order, under
from console.workflows.registry import Registry
from console.workflows.sending import Sent, deliver
from console.workflows.wording import describe_outcome


def read_frame_bytes(path: Path) -> bytes:
    too_large = tr("The file is larger than 16 MiB, the most that a frame may be.")
    data = read_at_most(path, MAX_FRAME_BYTES, too_large)
    if not data.strip():
        raise InputError(tr("The file is empty."))
    return data


def open_frame(path: Path) -> str:
    return decode_file(read_frame_bytes(path))


def save_frame(path: Path, text: str) -> bool:
    """Returns whether secrets were masked: no file of the console's making holds one."""
    masked = mask(text)
    with replacing(path) as draft:
        draft.write_bytes(encode_file(masked.text))
    return masked.text != text


def faults_in(text: str, extra_schemas: tuple[str, ...]) -> list[Fault]:
    try:
        return load_schemas(extra_schemas).faults(text) if text.strip() else []
    except InputError as error:  # the profile's own schemas have gone, or broken
        return [Fault(1, error.message, lacks_schema=True)]


async def send_frame(registry: Registry, request: Request, ordered: float) -> Sent:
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
        return await _acknowledge(registry, request)
    with under(Order(ordered)):
        sent = await deliver(registry, request)
    if intent.verb == "poll-req" and sent.answer and sent.succeeded:
        await keep(registry, sent.answer)
    return sent


async def _acknowledge(registry: Registry, request: Request) -> Sent:
    registry.check_writable()
    queue_id = request.intent.target
    async with messages.turn_to_acknowledge(registry) as first:
        queued = registry.inbox.rows(Listing(view="queued"))
        kept = next((message for message in queued if message.queue_id == queue_id), None)
        if kept:
            messages.check_may_acknowledge(registry, kept, first)
            registry.inbox.mark(kept, "ack_sent")
        elif first:  # with an empty queue there is nothing to lose
            raise InputError(
                tr("Message {id} is not in the inbox, and an ack would lose it.", id=queue_id),
                tr("Only a message that the console has seen in the queue can be acknowledged."),
            )
        sent = await deliver(registry, request)
        if kept and sent.succeeded:
            registry.inbox.mark(kept, "acknowledged")
    return sent


def support_excerpt(registry: Registry, entry: Entry) -> str:
    """What a registry's support needs to find an exchange. The journal's frames are masked."""
    facts = {
        tr("Client ID"): registry.profile.client_id,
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
