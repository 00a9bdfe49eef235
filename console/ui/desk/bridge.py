"""The one way between the GUI thread and the background thread that owns every connection."""

import asyncio
import sys
import threading
from collections.abc import Callable, Coroutine, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from console.ui.desk.coroutines import Pending

T = TypeVar("T")
_STOP_SECONDS = 5
_SWITCH_SECONDS = 0.0002
_LONGEST_PAUSE = 0.05


class Bridge(QObject):
    _posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.outstanding = 0
        self._stopped = False
        self._is_done: threading.Event | None = None  # while the GUI thread has the right of way
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, name="epp", daemon=True)
        self._thread.start()
        # The GUI thread needs the interpreter for every cell that it paints.
        sys.setswitchinterval(_SWITCH_SECONDS)
        # Long queries get threads of their own, so that they stall neither window nor wire.
        self._readers = ThreadPoolExecutor(3, "store")

    def post(self, call: Callable[[], object]) -> None:
        """From any thread: run `call` on the GUI thread."""
        if not self._stopped:
            self._posted.emit(call)

    def run(self, workflow: Coroutine[Any, Any, T]) -> Pending[T]:
        if self._stopped:
            workflow.close()
            return Pending()  # a timer that fires during the quit gets no answer
        return self._watch(asyncio.run_coroutine_threadsafe(workflow, self._loop))

    def call(self, function: Callable[[], T]) -> Pending[T]:
        """For the store and for files."""
        return Pending() if self._stopped else self._watch(self._readers.submit(function))

    @contextmanager
    def right_of_way(self) -> Iterator[None]:
        """Background work pauses meanwhile, briefly.

        To paint, the GUI thread needs the interpreter hundreds of times, waiting for it each time.
        """
        if self._is_done:
            yield
            return
        self._is_done = is_done = threading.Event()
        if not self._stopped:
            self._loop.call_soon_threadsafe(self.give_way)
        try:
            yield
        finally:
            self._is_done = None
            is_done.set()

    def give_way(self) -> None:
        """For a thread that works in the background, between two steps."""
        if (is_done := self._is_done) and threading.current_thread() is not threading.main_thread():
            is_done.wait(_LONGEST_PAUSE)

    def stop(self) -> None:
        self._stopped = True
        self._readers.shutdown(cancel_futures=True)
        asyncio.run_coroutine_threadsafe(self._wind_down(), self._loop)
        self._thread.join(_STOP_SECONDS)
        if not self._thread.is_alive():
            self._loop.close()

    async def _wind_down(self) -> None:
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)
        self._loop.stop()

    def _watch(self, future: Future[T]) -> Pending[T]:
        pending: Pending[T] = Pending()

        def finish() -> None:
            self.outstanding -= 1
            pending.resolve(future.result)

        self.outstanding += 1
        future.add_done_callback(lambda _: self.post(finish))
        return pending

    def _call(self, call: Callable[[], object]) -> None:
        if not self._stopped:
            call()
