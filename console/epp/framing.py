"""Cutting a byte stream into frames (RFC 5734 section 4)."""

import codecs
from typing import Protocol

from console.errors import ProtocolError
from console.i18n import tr

MAX_FRAME_BYTES = 16 * 1024 * 1024
# A message that cannot be received holds up the queue, so more is borne of one.
MAX_MESSAGE_BYTES = 64 * 1024 * 1024
_HEADER_BYTES = 4
_TLS_RECORD_STARTS = (b"\x15\x03", b"\x16\x03")


class Framer(Protocol):
    def wrap(self, document: bytes) -> bytes:
        """The bytes to write, in one piece: some servers hang up on a frame sent in parts."""

    def feed(self, data: bytes) -> None: ...

    def take(self, limit: int = MAX_FRAME_BYTES) -> bytes | None:
        """The next whole document, if it has arrived."""


class LengthFramer:
    """Each document follows a 32-bit length that counts itself."""

    def __init__(self) -> None:
        self._buffer = bytearray()

    def wrap(self, document: bytes) -> bytes:
        return (len(document) + _HEADER_BYTES).to_bytes(_HEADER_BYTES) + document

    def feed(self, data: bytes) -> None:
        self._buffer += data

    def take(self, limit: int = MAX_FRAME_BYTES) -> bytes | None:
        # A line end that a server did not count. No length within the limit begins with one.
        if self._buffer.startswith((b"\r", b"\n")):
            self._buffer = self._buffer.lstrip(b"\r\n")
        if len(self._buffer) < _HEADER_BYTES:
            return None
        length = int.from_bytes(self._buffer[:_HEADER_BYTES])
        if not _HEADER_BYTES <= length <= limit:
            raise _bad_header(bytes(self._buffer[:_HEADER_BYTES]), limit)
        if len(self._buffer) < length:
            return None
        document = bytes(self._buffer[_HEADER_BYTES:length])
        del self._buffer[:length]
        return document


def explain_foreign_start(start: bytes) -> ProtocolError | None:
    """Name the protocol that a frame's first four bytes really belong to."""
    check_port = tr("Check the host and the port; EPP is usually on port 700.")
    if start == b"HTTP":
        return ProtocolError(tr("The server speaks HTTP, not EPP."), check_port)
    if start.startswith(_TLS_RECORD_STARTS):
        return ProtocolError(tr("The server sent a TLS record where EPP should be."), check_port)
    if start.isascii() and start.decode().strip().isprintable():
        return ProtocolError(tr("The server sent plain text, not an EPP frame."), check_port)
    return None


def advice_on_size(limit: int) -> str:
    advice = tr("The message stays in the queue. Ask the registry to send it another way.")
    return advice if limit == MAX_MESSAGE_BYTES else ""


def _bad_header(header: bytes, limit: int) -> ProtocolError:
    if header.removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"<"):
        return ProtocolError(
            tr("The server sends XML with no length header, as the 2001 dialect does."),
            tr("Set the profile's dialect to “draft-2001”."),
        )
    return explain_foreign_start(header) or ProtocolError(
        tr(
            "The server announced a frame of {length:,} bytes; "
            "frames run from 4 bytes to {mib} MiB.",
            length=int.from_bytes(header),
            mib=limit >> 20,
        ),
        advice_on_size(limit),
    )
