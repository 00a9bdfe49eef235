"""Frames with no length header: each ends at the end tag of its root."""

import re

from console.epp.framing import MAX_FRAME_BYTES, advice_on_size, explain_foreign_start
from console.errors import ProtocolError
from console.i18n import tr

_MARK = re.compile(rb"<!--|<!\[CDATA\[|<\?|</(?:[\w.-]{1,64}:)?epp\s{0,64}>")
_SECTION_ENDS = {b"<!--": b"-->", b"<![CDATA[": b"]]>", b"<?": b"?>"}
_LONGEST_MARK = 140
_BEFORE_DOCUMENT = re.compile(rb"(?:\s|\xef\xbb\xbf)*")


class EndTagFramer:
    def __init__(self) -> None:
        self._buffer = bytearray()
        self._scanned = 0
        self._section_end: bytes | None = None  # inside a comment, an end tag is only text

    def wrap(self, document: bytes) -> bytes:
        return document + b"\r\n"  # the one known implementation reads by lines

    def feed(self, data: bytes) -> None:
        self._buffer += data

    def take(self, limit: int = MAX_FRAME_BYTES) -> bytes | None:
        if not self._scanned:
            self._check_start()
        end = self._find_end()
        if (len(self._buffer) if end is None else end) > limit:
            raise ProtocolError(
                tr("The server sent a frame of more than {mib} MiB.", mib=limit >> 20),
                advice_on_size(limit),
            )
        if end is None:
            return None
        document, self._scanned = bytes(self._buffer[:end]), 0
        del self._buffer[:end]
        return document

    def _check_start(self) -> None:
        if padding := _BEFORE_DOCUMENT.match(self._buffer):
            del self._buffer[: padding.end()]
        if self._buffer.startswith(b"\0"):
            raise ProtocolError(
                tr("The server speaks today's EPP, but this profile is set to the 2001 dialect."),
                tr("Set the profile's dialect to “rfc”."),
            )
        if len(self._buffer) >= 4 and not self._buffer.startswith(b"<"):
            other = explain_foreign_start(bytes(self._buffer[:4]))
            raise other or ProtocolError(tr("The server sent something that is not XML."))

    def _find_end(self) -> int | None:
        while True:
            if self._section_end:
                if (found := self._buffer.find(self._section_end, self._scanned)) < 0:
                    break
                self._scanned, self._section_end = found + len(self._section_end), None
            if (mark := _MARK.search(self._buffer, self._scanned)) is None:
                break
            self._scanned, self._section_end = mark.end(), _SECTION_ENDS.get(bytes(mark[0]))
            if self._section_end is None:
                return mark.end()
        # A mark may be cut in two, so its possible start is looked at again.
        self._scanned = max(self._scanned, len(self._buffer) - _LONGEST_MARK)
        return None
