"""What an extension declares as `UNDOING` in its `workflows.py`, for Put back."""

from collections.abc import Callable

from console.epp.command import CommandExtension
from console.epp.response import Response
from console.records import dataclass


@dataclass(frozen=True)
class Undoing:
    field: str  # its key in history
    # From the readings before the change, after it and now; None if nothing is left to undo.
    undo: Callable[[Response, Response, Response], CommandExtension | None]
