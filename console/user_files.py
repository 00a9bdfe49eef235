"""Reading and writing the files that users name, with errors that say what is wrong."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from console.errors import InputError
from console.i18n import tr
from console.paths import private_file


def read_at_most(path: Path, limit: int, too_large: str) -> bytes:
    try:
        if path.stat().st_size > limit:
            raise InputError(too_large)
        with path.open("rb") as file:
            data = file.read(limit + 1)  # a pipe has no size
    except OSError as error:
        why = error.strerror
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
            tr("{file} cannot be written: {why}.", file=path, why=error.strerror)
        ) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
