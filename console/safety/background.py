"""An account's work that nobody waits for. It ends with the session."""

import asyncio
from collections.abc import Coroutine
from typing import Any, Protocol

from console.errors import ConsoleError, LinkError, StoreUnreachable
from console.safety.listener import Listener
from console.store.jobs import JobState


class RunningJob(Protocol):
    def stop(self, end: JobState) -> None: ...

    def seconds_left(self, rows_left: int) -> float | None: ...


class Background:
    def __init__(self, listener: Listener) -> None:
        self.jobs: dict[int, RunningJob] = {}  # those that run in this process, by id
        # Jobs that stopped for want of the team's database, and how each was asked to end.
        self.cut_off: dict[int, JobState | None] = {}
        self._listener = listener
        self._tasks: set[asyncio.Task[None]] = set()

    def spawn(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._finished)

    async def cancel(self) -> None:
        tasks = list(self._tasks)
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    def _finished(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        error = None if task.cancelled() else task.exception()
        if error is None or isinstance(error, LinkError | StoreUnreachable):
            return  # the window tells of these for as long as they last
        if isinstance(error, ConsoleError):
            self._listener.problem(error)
        else:
            self._listener.fault(error)
