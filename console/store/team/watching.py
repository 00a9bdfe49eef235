"""A window's ear on the team's database, which also brings it back after a break."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import closing

from console.errors import StoreError, StoreUnreachable
from console.store.team.postgres import CHANNEL, Connection, Postgres
from console.store.team.presence import LIVE_RUNS, TeamRun, number_of

_ROUND_SECONDS = 0.25  # the notifications of one round count as one
_ROLL_CALL_SECONDS = _RETRY_SECONDS = 1


class Watcher(threading.Thread):
    def __init__(self, database: Postgres, run: TeamRun, tell: Callable[[bool], None]) -> None:
        """`tell` hears of each change, and whether a desk has gone or this one has come back."""
        super().__init__(name="team", daemon=True)
        self._database, self._run, self._tell = database, run, tell
        self._stopping = threading.Event()

    def stop(self) -> None:
        self._stopping.set()

    def run(self) -> None:
        while not self._stopping.is_set():
            try:
                with self._database.explained(), closing(self._database.connect()) as connection:
                    self._listen(connection)
            except StoreError as error:
                self._database.trouble = StoreUnreachable(error.message, error.advice)
                self._run.end()
                self._tell(False)
                self._stopping.wait(_RETRY_SECONDS)
            except Exception:
                logging.getLogger(__name__).exception("Watching the team's database failed")
                self._stopping.wait(_RETRY_SECONDS)
        self._run.end()
        self._database.close()

    def _listen(self, connection: Connection) -> None:
        connection.execute(f"LISTEN {CHANNEL}")
        known, called = {0}, 0.0  # as if a desk had gone
        while not (self._stopping.is_set() or self._database.trouble):
            if time.monotonic() - called > _ROLL_CALL_SECONDS:
                self._run.appear()
                ours, called = self._run.id, time.monotonic()
                live = {number for (number,) in connection.execute(LIVE_RUNS)}
                if number_of(ours) not in live and ours == self._run.id:
                    self._run.end()
                    known, called = {0}, 0
                elif live != known:
                    self._tell(bool(known - live))
                    known = live
            heard = {note.payload for note in connection.notifies(timeout=_ROUND_SECONDS)}
            known |= set(map(number_of, heard))  # one may come and die between two roll calls
            if heard - {self._run.id} and not self._stopping.is_set():
                self._tell(False)
