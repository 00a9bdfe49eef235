"""Writing down a job's rows as they end: a change's at once, and queries in batches."""

import asyncio
import contextvars
import time
from collections.abc import Callable

from console.errors import StoreError
from console.store.jobs import JobRow
from console.workflows.jobs.base import Work

_BATCH_SECONDS, _BATCH_SECONDS_IN_A_TEAM = 0.2, 0.4
_MOST_UNSAVED = 800


class Saver:
    """A batch is written on another thread, so that the line waits for no disk and no database."""

    def __init__(self, work: Work, *, at_once: bool) -> None:
        self._work = work
        self._at_once = at_once
        self._database = database = work.account.store.database
        self._pause = _BATCH_SECONDS_IN_A_TEAM if database.is_shared else _BATCH_SECONDS
        self._unsaved: list[JobRow] = []
        self._writing: asyncio.Future[None] | None = None
        self._taken = time.monotonic()

    async def add(self, rows: list[JobRow]) -> None:
        self._unsaved += rows
        if self._at_once:
            self._write_now()
            return
        if self._writing and len(self._unsaved) > _MOST_UNSAVED:
            await asyncio.wait([self._writing])
        if self._writing and self._writing.done():
            writing, self._writing = self._writing, None
            writing.result()
        if not self._writing and time.monotonic() - self._taken > self._pause:
            self._writing = asyncio.get_running_loop().run_in_executor(
                self._database.writer, contextvars.copy_context().run, self._take_writes()
            )
            self._writing.add_done_callback(lambda _: self._work.account.listener.changed())

    async def finish(self) -> None:
        if self._writing:
            await asyncio.wait([self._writing])
        self._write_now()

    def _write_now(self) -> None:
        self._take_writes()()
        self._work.account.listener.changed()

    def _take_writes(self) -> Callable[[], None]:
        work, rows, account = self._work, self._unsaved, self._work.account
        store_readings = work.batch.take_writes()
        queries, account.recorder.unwritten = account.recorder.unwritten, []
        self._unsaved, self._taken = [], time.monotonic()

        def write() -> None:
            try:
                account.run.check_reachable()
                with self._database.transaction():
                    account.store.journal.add_queries(queries)
                    store_readings()
                    account.store.jobs.save_rows(work.job_id, rows)
            except StoreError:
                account.recorder.unwritten[:0] = queries
                raise

        return write
