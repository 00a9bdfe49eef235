"""Files that list domain names."""

import codecs
from pathlib import Path

from console.errors import InputError
from console.i18n import tr
from console.workflows import typed

MAX_FILE_BYTES = 500_000_000


def read_names(path: Path) -> tuple[list[str], list[tuple[int, str]]]:
    """The names, and each rejected line with its reason."""
    names, rejected = [], []
    for number, line in enumerate(_text_of(path).splitlines(), start=1):
        for word in typed.words(line.partition(" #")[0]) if not line.startswith("#") else ():
            try:
                names.append(typed.domain_name(word))
            except InputError as error:
                rejected.append((number, str(error)))
    return names, rejected


def _text_of(path: Path) -> str:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(tr("{file} is larger than 500 MB.", file=path))
        data = path.read_bytes()
        is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return data.decode("utf-16" if is_utf16 else "utf-8-sig")
    except OSError as error:
        why = error.strerror
        raise InputError(tr("{file} cannot be read: {why}.", file=path, why=why)) from None
    except UnicodeDecodeError:
        raise InputError(tr("{file} is neither UTF-8 nor UTF-16.", file=path)) from None
