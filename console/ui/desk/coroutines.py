"""Coroutines on the GUI thread, so that an action reads top to bottom and never blocks."""

from collections.abc import Callable, Coroutine, Generator
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject
from shiboken6 import isValid

T = TypeVar("T")
Task = Coroutine[Any, Any, object]


class Pending(Generic[T]):
    """A result to come: of a dialog, or of background work."""

    def __init__(self) -> None:
        self._outcome: Callable[[], T] | None = None
        self.wake: Callable[[], None] | None = None

    def resolve(self, outcome: Callable[[], T]) -> None:
        """`outcome` returns the result, or raises."""
        if self._outcome is None:
            self._outcome = outcome
            wake, self.wake = self.wake, None
            if wake:
                wake()

    def __await__(self) -> Generator["Pending[T]", None, T]:
        if self._outcome is None:
            yield self
        assert self._outcome is not None
        return self._outcome()


def start(task: Task, owner: QObject, on_error: Callable[[Exception], None]) -> None:
    """Run `task` for as long as `owner` exists."""

    def step() -> None:
        if not isValid(owner):
            task.close()
            return
        try:
            task.send(None).wake = step
        except StopIteration:
            pass
        except Exception as error:
            on_error(error)

    step()
