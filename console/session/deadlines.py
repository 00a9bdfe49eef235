"""Giving up on answers that do not come, with one timer however many are awaited."""

import asyncio
from typing import Any

from console.errors import LinkError
from console.i18n import tr


class Deadlines:
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._due: dict[asyncio.Future[Any], float] = {}  # the earliest first
        self._timer: asyncio.TimerHandle | None = None

    def watch(self, answer: asyncio.Future[Any]) -> None:
        loop = answer.get_loop()
        self._due[answer] = due = loop.time() + self._seconds
        self._timer = self._timer or loop.call_at(due, self._give_up, due)

    def forget(self, answer: asyncio.Future[Any]) -> None:
        del self._due[answer]
        if self._timer and not self._due:
            self._timer.cancel()
            self._timer = None

    def _give_up(self, now: float) -> None:
        self._timer = None
        for answer, due in self._due.items():
            if due > now:
                self._timer = answer.get_loop().call_at(due, self._give_up, due)
                return
            if not answer.done():
                text = tr("The registry did not answer within {n:g} s.", n=self._seconds)
                answer.set_exception(LinkError(text))
