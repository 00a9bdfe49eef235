"""The computer that the consoles run on: a clock that leaps, and processes that can be killed."""

import asyncio
import contextlib
import contextvars
import sqlite3
from datetime import UTC, datetime

import psycopg

# Later than any file's real date, so that a file's age does not depend on the day of the run.
EPOCH = datetime(2071, 3, 4, 9, 30, tzinfo=UTC).timestamp()
PROCESS = contextvars.ContextVar("process", default=None)
_TICK = 1e-5  # no turn of the loop is free, or a wait for a rounding error would never end


class Killed(BaseException):
    """Unwinds the one call that was running. All that its handlers try raises this again."""


class Process:
    def __init__(self, name):
        self.name = name
        self.dead = False
        self.killed = asyncio.get_running_loop().create_future()
        self.effects_left = None  # before it is killed
        self.on_change_sent = lambda: None
        self.handles = []  # databases, locks and links: what the system closes at its death
        self.output = []

    def check_alive(self):
        if self.dead:
            raise Killed

    def before_effect(self):
        """Before each write to the store, the wire or the keyring."""
        self.check_alive()
        if self.effects_left is not None:
            self.effects_left -= 1
            if self.effects_left < 0:
                self.kill()
                raise Killed

    def kill(self):
        if not self.dead:
            self.dead = True
            self.killed.set_result(None)
            while self.handles:
                self.handles.pop().close()

    def start(self, work):
        context = contextvars.Context()
        context.run(PROCESS.set, self)
        return asyncio.get_running_loop().create_task(work, context=context)


class ProcessDatabase(sqlite3.Connection):
    """A connection that dies with its process, which rolls back and frees its locks."""

    def __init__(self, *arguments, **options):
        self._process = PROCESS.get()
        self._process.check_alive()
        super().__init__(*arguments, **options)
        self._process.handles.append(self)

    def execute(self, statement, values=()):
        self._process.check_alive()
        if statement.startswith(("BEGIN", "INSERT", "UPDATE", "DELETE")):
            self._process.before_effect()
        elif statement.startswith("PRAGMA synchronous"):
            statement = "PRAGMA synchronous = OFF"  # processes die here, but the power stays on
        return super().execute(statement, values)

    def executemany(self, statement, rows):
        self._process.before_effect()
        return super().executemany(statement, rows)

    @property
    def in_transaction(self):
        self._process.check_alive()
        return super().in_transaction

    def __exit__(self, *error):
        self._process.check_alive()
        return super().__exit__(*error)


class ProcessConnection(psycopg.Connection):
    """Likewise, to PostgreSQL. Its end is waited for, so that a seed replays exactly."""

    onlooker = None

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self._process, self._pid = PROCESS.get(), self.info.backend_pid
        self._process.handles.append(self)

    def execute(self, statement, *values):
        self._process.check_alive()
        if statement.startswith(("BEGIN", "INSERT", "UPDATE", "DELETE", "COMMIT")):
            self._process.before_effect()
        return super().execute(statement, *values)

    def close(self):
        super().close()
        while self.onlooker.execute(
            "SELECT 1 FROM pg_locks WHERE pid = %s", [self._pid]
        ).fetchone():
            pass


class Loop(asyncio.BaseEventLoop):
    """Leaps to the next timer instead of waiting, and never again runs what a dead process owns."""

    def __init__(self):
        super().__init__()
        self._now = 0.0
        self._selector = self
        self._frozen = []

    def time(self):
        return self._now

    def wall_time(self):
        return EPOCH + self._now

    def select(self, timeout):
        assert timeout is not None, "everything waits, and for no timer"
        self._now += timeout + _TICK

    def _process_events(self, events):
        pass

    def call_soon(self, callback, *arguments, context=None):
        return super().call_soon(self._unless_dead, callback, arguments, context=context)

    call_soon_threadsafe = call_soon

    def call_at(self, when, callback, *arguments, context=None):
        return super().call_at(when, self._unless_dead, callback, arguments, context=context)

    def outside(self, delay, callback, *arguments):
        """For what goes on in the world, whatever becomes of the process that set it off."""
        return self.call_later(delay, callback, *arguments, context=contextvars.Context())

    def run_in_executor(self, executor, work, *arguments):
        done = self.create_future()
        try:
            done.set_result(work(*arguments))
        except Exception as error:
            done.set_exception(error)
        return done

    def _unless_dead(self, callback, arguments):
        process = PROCESS.get()
        if process and process.dead and self._frozen is not None:
            self._frozen.append((callback, arguments, contextvars.copy_context()))
        else:
            with contextlib.suppress(Killed):
                callback(*arguments)

    def dispose(self):
        """After the audit: unwind what is left, or the garbage collector would in a later run."""
        frozen, self._frozen = self._frozen, None
        self.set_exception_handler(lambda loop, context: None)
        for timer in self._scheduled:
            timer.cancel()
        for callback, arguments, context in frozen:
            self.call_soon(callback, *arguments, context=context)
        while tasks := asyncio.all_tasks(self):
            for task in tasks:
                task.cancel()
            self.call_soon(self.stop)
            self.run_forever()
        self.run_until_complete(self.shutdown_asyncgens())
        self.close()
