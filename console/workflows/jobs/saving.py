"""Writing down a job's rows as they end: a change's at once, and queries in batches."""

import asyncio
import contextvars
import threading
import time
from collections.abc import Callable
from functools import partial

from console.errors import StoreError
from console.store.jobs import JobRow
from console.store.shared_frames import Query
from console.workflows.jobs.base import Work

_BATCH_SECONDS, _BATCH_SECONDS_IN_A_TEAM = 0.2, 0.4
_MOST_UNSAVED = 1500


class Saver:
    """A batch is written on another thread, so that the line waits for no disk and no database."""

    def __init__(self, work: Work, *, at_once: bool) -> None:
        self._work = work
        self._account = work.account
        self._at_once = at_once
        self._database = database = work.account.store.database
        self._pause = _BATCH_SECONDS_IN_A_TEAM if database.is_shared else _BATCH_SECONDS
        self._unsaved: list[JobRow] = []
        self._writing: asyncio.Future[None] | None = None
        self._failure: BaseException | None = None  # of a batch
        self._taken = time.monotonic()

    async def add(self, rows: list[JobRow]) -> None:
        self._unsaved += rows
        if self._at_once:
            self._write_now()
            return
        if self._failure or len(self._unsaved) > _MOST_UNSAVED:
            await self.wait()
        is_due = time.monotonic() - self._taken > self._pause or len(self._unsaved) > _MOST_UNSAVED
        if is_due and not self._writing:
            self._begin_batch()

    async def wait(self) -> None:
        """For the batch that is being written. Raises if any has failed."""
        if self._writing:
            await asyncio.wait([self._writing])
        if self._failure:
            raise self._failure

    async def finish(self) -> None:
        if self._writing:
            await asyncio.wait([self._writing])
        if self._failure:
            self._unsaved = []  # their readings may have been in it, so they are to do again
        self._write_now()

    def _write_now(self) -> None:
        queries = self._account.recorder.take_unwritten()
        try:
            self._take_writes(queries)()
        except StoreError:
            self._account.recorder.give_back(queries)
            raise
        self._account.listener.changed()

    def _begin_batch(self) -> None:
        recorder, is_over = self._account.recorder, threading.Event()
        write = self._take_writes(queries := recorder.take_unwritten())
        if not self._database.is_shared:  # a team's is too far away to be waited for
            recorder.batch_is_over = is_over

        def write_and_tell() -> None:
            try:
                write()
            finally:
                is_over.set()

        self._writing = asyncio.get_running_loop().run_in_executor(
            self._database.writer, contextvars.copy_context().run, write_and_tell
        )
        self._writing.add_done_callback(partial(self._end_batch, queries))

    def _end_batch(self, queries: list[Query], writing: asyncio.Future[None]) -> None:
        self._writing, self._failure = None, writing.exception()
        if self._failure:
            self._account.recorder.give_back(queries)
        self._account.listener.changed()

    def _take_writes(self, queries: list[Query]) -> Callable[[], None]:
        account, rows, store_readings = self._account, self._unsaved, self._work.batch.take_writes()
        self._unsaved, self._taken = [], time.monotonic()

        def write() -> None:
            account.run.check_reachable()
            with self._database.transaction():
                account.store.journal.add_queries(queries)
                store_readings()
                account.store.jobs.save_rows(self._work.job_id, rows)

        return write
