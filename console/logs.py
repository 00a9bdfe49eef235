"""The log of unexpected faults. It says where they happened, and never with what values."""

import contextlib
import logging
import traceback
from pathlib import Path

from console.epp.masking import mask
from console.paths import private_file, private_folder

_MAX_BYTES = 1024 * 1024


class _FaultLog(logging.Handler):
    def __init__(self, path: Path) -> None:
        super().__init__(logging.WARNING)
        self._path = path

    def emit(self, record: logging.LogRecord) -> None:
        # Other libraries' messages, like any exception's text, may quote a secret.
        ours = record.name.startswith("console.")
        when = logging.Formatter().formatTime(record)
        lines = [f"{when} {record.name}: {mask(record.getMessage()).text if ours else ''}\n"]
        error = record.exc_info[1] if record.exc_info else None
        while error:
            lines += [*traceback.format_tb(error.__traceback__), f"{type(error).__qualname__}\n"]
            error = error.__cause__
        with contextlib.suppress(OSError):
            private_folder(self._path.parent)
            if private_file(self._path).stat().st_size > _MAX_BYTES:
                self._path.replace(self._path.with_suffix(".old.log"))
            with private_file(self._path).open("a", encoding="utf-8") as file:
                file.writelines(lines)


def log_file(home: Path) -> Path:
    return home / "console.log"


def start_logging(home: Path) -> Path:
    path, root = log_file(home), logging.getLogger()
    root.handlers = [item for item in root.handlers if not isinstance(item, _FaultLog)]
    root.addHandler(_FaultLog(path))
    return path
