"""How the GUI thread reads a team's store without waiting for it.

Inside `Glances.by`, a query is answered from an earlier run of it while another thread asks
again. If there was none, it raises NotYet. Either way, the caller is called again when news comes.
"""

import logging
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from PySide6.QtCore import QObject
from shiboken6 import isValid

from console.errors import StoreError
from console.ui.desk.bridge import Bridge
from console.ui.desk.coroutines import start

T = TypeVar("T")
_Caller = tuple[QObject, Callable[[], object]]
_MOST_KEPT = 500


class NotYet(Exception):
    def __init__(self, query: str, fetch: Callable[[], list[Any]]) -> None:
        self.query, self.fetch = query, fetch


class Glances:
    def __init__(self, bridge: Bridge) -> None:
        self._bridge = bridge
        self._rows: dict[str, list[Any]] = {}
        self._fresh: set[str] = set()
        self._asked: dict[str, list[_Caller]] = {}
        self._caller: _Caller | None = None

    @contextmanager
    def by(self, owner: QObject, again: Callable[[], object]) -> Iterator[None]:
        outer, self._caller = self._caller, (owner, again)
        try:
            yield
        finally:
            self._caller = outer

    async def once_read(self, make: Callable[[], T]) -> T:
        """What `make` gives, once all that it reads has come. It may be called several times."""
        while True:
            try:
                with self.by(self._bridge, _nothing):
                    return make()
            except NotYet as missing:
                self._keep(missing.query, await self._bridge.call(missing.fetch))

    def expire(self) -> None:
        self._fresh = set()

    def answer(self, query: str, fetch: Callable[[], list[Any]]) -> list[Any]:
        if self._caller is None:
            callers = (f"{frame.name}:{frame.lineno}" for frame in traceback.extract_stack(limit=9))
            logging.getLogger(__name__).error(
                "The window waits for the store: %s", " ".join(callers)
            )
            return fetch()
        if query not in self._fresh and query not in self._asked:
            self._asked[query] = []
            start(self._ask(query, fetch), self._bridge, self._failed)
        if query in self._asked and self._caller not in self._asked[query]:
            self._asked[query].append(self._caller)
        if query not in self._rows:
            raise NotYet(query, fetch)
        return self._rows[query]

    async def _ask(self, query: str, fetch: Callable[[], list[Any]]) -> None:
        fresh = self._fresh  # of before any change that comes meanwhile
        try:
            rows = await self._bridge.call(fetch)
        finally:
            callers = self._asked.pop(query)
        is_news = self._rows.get(query) != rows or fresh is not self._fresh
        self._keep(query, rows)
        fresh.add(query)
        for owner, again in callers if is_news else ():
            if isValid(owner):
                again()

    def _keep(self, query: str, rows: list[Any]) -> None:
        self._rows.pop(query, None)
        self._rows[query] = rows
        if len(self._rows) > _MOST_KEPT:
            del self._rows[oldest := next(iter(self._rows))]
            self._fresh.discard(oldest)

    def _failed(self, error: Exception) -> None:
        if not isinstance(error, StoreError):  # of which the banner tells
            raise error


def _nothing() -> None:
    pass
