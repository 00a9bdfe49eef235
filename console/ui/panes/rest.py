"""A pause after a costly query, so that a stream of changes does not keep the store counting."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, QTimer

LARGE = 50_000  # rows
_RESTS_A_QUERY = 40  # times as long as it took
_LONGEST_SECONDS = 30


class Rest(QTimer):
    def __init__(self, parent: QObject, again: Callable[[], object]) -> None:
        """`again` is called at its end, if anything was put off."""
        super().__init__(parent, singleShot=True)
        self._is_wanted = False
        self.timeout.connect(lambda: self._is_wanted and again())

    def is_over(self) -> bool:
        self._is_wanted = self.isActive()
        return not self._is_wanted

    @contextmanager
    def after(self, *, is_costly: bool) -> Iterator[None]:
        started = time.monotonic()
        yield
        if is_costly:
            took = time.monotonic() - started
            self.start(round(1000 * min(took * _RESTS_A_QUERY, _LONGEST_SECONDS)))
