"""One seed's run, from an empty store to the audit."""

import logging
import tempfile
import traceback
from dataclasses import dataclass
from pathlib import Path

from tests.simulation.adapter import Consoles
from tests.simulation.machine import Killed, Loop, Process
from tests.simulation.promises import MESSAGES, PROGRESS, Audit, message_faults
from tests.simulation.registry import Registry
from tests.simulation.staff import Staff
from tests.simulation.traits import dice, traits_of
from tests.simulation.wire import Link, Weather


@dataclass(frozen=True)
class Run:
    seed: int
    story: list[str]
    breaches: list[tuple[str, str]]  # the promise, and how it was broken

    @property
    def broken(self):
        return {promise for promise, _ in self.breaches}

    def __str__(self):
        breaches = (f"BROKEN, {promise}: {how}" for promise, how in self.breaches)
        return "\n".join((f"Seed {self.seed}", *self.story, *breaches))


class _World(logging.Handler):
    def __init__(self, seed, home, cluster):
        super().__init__(logging.ERROR)
        self._seed, self._traits, self._loop = seed, traits_of(seed), Loop()
        self._story, self._breaches = [f"This world: {', '.join(self._traits)}"], []
        self._registry = Registry(seed, self._traits, self._loop, self._tell)
        self._weather = Weather(seed, self._traits, self._loop)
        self._consoles = Consoles(home, self._traits, cluster)
        self._staff = Staff(seed, self._traits, self._consoles, self._registry, self._tell)
        self._registry.on_acknowledged = self._check_kept

    def run(self):
        logging.getLogger().addHandler(self)
        self._loop.set_exception_handler(self._loop_failed)
        with self._consoles.surrounded(self._loop, dice(self._seed, "console"), self._open_link):
            try:
                return self._loop.run_until_complete(self._day())
            finally:
                logging.getLogger().removeHandler(self)
                logging.disable()  # the dead complain as they are unwound
                self._loop.dispose()
                logging.disable(logging.NOTSET)
                self._consoles.close()

    async def _day(self):
        installer = Process("installer")
        await installer.start(self._consoles.install())
        installer.kill()
        await self._staff.work()
        self._weather.is_calm = True
        self._tell("weather", "clears")
        await self._staff.clear_up()
        stored = [
            " ".join(map(str, row))
            for row in (*self._consoles.journal(), *self._consoles.job_rows())
        ]
        audit = Audit(self._registry, self._traits, self._consoles, self._staff)
        breaches = list(dict.fromkeys(self._breaches + audit.breaches()))
        return Run(self._seed, [*self._story, "The journal and the jobs:", *stored], breaches)

    def _open_link(self, protocol):
        return Link(protocol, self._registry, self._weather, self._tell)

    def _tell(self, who, what):
        self._story.append(f"{self._loop.time():8.2f} {who:<8} {what}")

    def _check_kept(self, message):
        self._breaches += [(MESSAGES, how) for how in message_faults(message, self._consoles)]

    def emit(self, record):
        """The console survives its own bugs by logging them."""
        self._note_bug(record.getMessage(), record.exc_info and record.exc_info[1])

    def _loop_failed(self, loop, context):
        if "handle" in context:  # the rest is about what nobody waits for, such as the dead
            self._note_bug("A callback failed", context["exception"])

    def _note_bug(self, what, error):
        if not isinstance(error, Killed):
            where = "".join(traceback.format_exception(error, limit=-3)) if error else ""
            self._breaches.append((PROGRESS, f"{what}: {where}"))


def simulate(seed, cluster=None):
    with tempfile.TemporaryDirectory() as folder:
        return _World(seed, Path(folder), cluster).run()
