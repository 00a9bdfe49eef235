"""Frames in files, and what the schemas say of them."""

from pathlib import Path
from typing import Any

from console.epp.document import BeyondLimits, check_limits
from console.epp.encoding import decode_file, decode_reply, encode_file
from console.epp.framing import MAX_FRAME_BYTES
from console.epp.masking import mask
from console.epp.reply import read_as_sent
from console.epp.response import Unparsed
from console.epp.validation import Fault, load_schemas
from console.errors import InputError
from console.i18n import tr
from console.user_files import read_at_most, replacing
from console.wording.replies import explain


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


def explain_file(path: Path) -> dict[str, Any]:
    data = read_frame_bytes(path)
    if int.from_bytes(data[:4]) == len(data):  # saved from the wire, length header and all
        data = data[4:]
    text = decode_reply(data)
    check_limits(text)  # before masking, so that the refusal is quick
    reply = read_as_sent(mask(text))
    if isinstance(reply, Unparsed):
        raise BeyondLimits(reply.warnings[0])
    return explain(reply)
