"""Exit statuses, and how an error is told."""

import sys
from enum import IntEnum

from console.epp.results import Refused
from console.errors import ConsoleError, LinkError, StoreUnreachable
from console.safety.payments import OutcomeUnknown

_BAR_WIDTH = 30


class Status(IntEnum):
    DONE = 0
    REFUSED = 1
    WRONG_CALL = 2
    NO_CONNECTION = 3
    UNKNOWN_OUTCOME = 4


def say(text: str) -> None:
    print(printable(text), file=sys.stderr)


def printable(text: str) -> str:
    """A registry's text must not be able to steer a terminal."""
    return "".join(char if char.isprintable() or char in "\n\t" else " " for char in text)


def report(error: ConsoleError, subject: object = "") -> Status:
    say(f"epp-console: {subject}: {error}" if subject else f"epp-console: {error}")
    if isinstance(error, OutcomeUnknown):
        return Status.UNKNOWN_OUTCOME
    if isinstance(error, Refused):
        return Status.REFUSED
    return (
        Status.NO_CONNECTION
        if isinstance(error, LinkError | StoreUnreachable)
        else Status.WRONG_CALL
    )


def draw_bar(done: float, text: str, *, is_last: bool) -> None:
    bar = ("#" * int(_BAR_WIDTH * done)).ljust(_BAR_WIDTH, ".")
    print(f"\r[{bar}] {text:<40}", end="\n" * is_last, file=sys.stderr, flush=True)
