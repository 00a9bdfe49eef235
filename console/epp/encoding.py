"""XML bytes to text and back, in whatever encoding they were saved or sent."""

import codecs
import re

from console.errors import InputError
from console.i18n import tr

# UTF-32 first: its little-endian mark begins with that of UTF-16.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_UNMARKED = (
    (re.compile(rb"[<\s]\0\0\0"), "utf-32-le"),
    (re.compile(rb"\0\0\0[<\s]"), "utf-32-be"),
    (re.compile(rb"[<\s]\0"), "utf-16-le"),
    (re.compile(rb"\0[<\s]"), "utf-16-be"),
)
_DECLARED = re.compile(r"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
_ROOT_END = re.compile(r"</(?:[\w.-]{1,64}:)?epp\s*>")
_PADDING = " \t\r\n\0\x1a\ufeff"


def decode_reply(data: bytes) -> str:
    """Never fails: a registry's bytes that fit no declared encoding are read as Windows-1252."""
    encoding = _encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeError:
        text = _up_to_root_end(data.decode(encoding, "replace"))
        if "\ufffd" in text and encoding == "utf-8":
            text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    return _up_to_root_end(text).strip(_PADDING)


def decode_file(data: bytes) -> str:
    """A user's frame. No guessing here: a wrong guess would be sent to the registry."""
    encoding = _encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            tr("Line {line} is not valid {encoding}.", line=line, encoding=encoding.upper()),
            tr("Save the file as UTF-8, or name its encoding in the XML declaration."),
        ) from None
    return re.sub(r"\r\n?", "\n", text).strip(_PADDING)


def encode_file(text: str) -> bytes:
    """`text` in the encoding that it declares."""
    return text.encode(_declared_codec(text) or "utf-8", "xmlcharrefreplace")


def declare_utf8(text: str) -> str:
    if found := _DECLARED.match(text):
        return f"{text[: found.start(1)]}UTF-8{text[found.end(1) :]}"
    return text


def _declared_codec(text: str) -> str | None:
    if not (found := _DECLARED.match(text)):
        return None
    try:
        # Rules out Python's codecs that are no character set, such as base64 and idna.
        "<".encode(found[1], "xmlcharrefreplace").decode(found[1], "replace")
    except (LookupError, UnicodeError):
        return None
    return codecs.lookup(found[1]).name


def _encoding_of(data: bytes) -> str:
    if data.startswith(b'<?xml version="1.0" encoding="UTF-8"'):  # as nearly all do
        return "utf-8"
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    for start, encoding in _UNMARKED:
        if start.match(data):
            return encoding
    declared = _declared_codec(data[:300].decode("latin-1"))
    # The declaration was just read as ASCII, so one that claims UTF-16 is wrong.
    return declared if declared and "<".encode(declared) == b"<" else "utf-8"


def _up_to_root_end(text: str) -> str:
    if text.endswith("</epp>"):
        return text
    end = max((found.end() for found in _ROOT_END.finditer(text)), default=len(text))
    return text[:end]
