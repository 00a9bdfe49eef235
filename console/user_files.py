"""Reading and writing the files that users name, with errors that say what is wrong."""

import contextlib
import errno
import os
import re
from collections.abc import Iterator
from pathlib import Path

from console.errors import InputError
from console.i18n import tr
from console.paths import private_file

_CAUSES = {
    errno.ENOENT: tr("there is no such file or folder"),
    errno.ENOTDIR: tr("a part of its path is not a folder"),
    errno.EISDIR: tr("it is a folder"),
    errno.EACCES: tr("you lack the permission, or another program has it open"),
    errno.ENOSPC: tr("the disk is full"),
    errno.EROFS: tr("the disk is read-only"),
}


def plain_cause(error: Exception) -> str:
    """Why a file could not be used, without Python's number and quoting."""
    if not isinstance(error, OSError):
        return str(error)
    return _CAUSES.get(error.errno or 0) or (error.strerror or tr("the system refused")).rstrip(".")


def stray_byte(file: str, error: UnicodeDecodeError, encoding: str) -> str:
    before = error.object[: error.start].decode(encoding, "replace")
    return tr(
        "Line {line:,} of {file} has a byte (0x{byte:02X}) that is not {encoding} text.",
        line=len(re.findall(r"\r\n?|\n", before)) + 1,
        file=file,
        byte=error.object[error.start],
        encoding=encoding.upper(),
    )


def read_at_most(path: Path, limit: int, too_large: str) -> bytes:
    try:
        if path.stat().st_size > limit:
            raise InputError(too_large)
        with path.open("rb") as file:
            data = file.read(limit + 1)  # a pipe has no size
    except OSError as error:
        why = plain_cause(error)
        raise InputError(tr("{file} cannot be read: {why}.", file=path, why=why)) from None
    if len(data) > limit:
        raise InputError(too_large)
    return data


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a file to write in its stead, so that a failure leaves an older one whole."""
    target = Path(os.path.realpath(path))  # a link stays a link
    draft = target.parent / f".{target.name}.part"
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
            yield path
            return
        yield private_file(draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(
            tr("{file} cannot be written: {why}.", file=path, why=plain_cause(error))
        ) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def typed_path(typed: str) -> Path:
    """File managers copy a path in quotes."""
    text = typed.strip().strip("\"'")
    return Path.home() / text[2:] if text.startswith("~/") else Path(text).absolute()
