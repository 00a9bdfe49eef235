"""The way between a console and the registry, and all that goes wrong on it."""

import asyncio
import contextvars
from collections import Counter, deque
from dataclasses import dataclass

from tests.simulation.frames import CHANGES, Reply, read_command
from tests.simulation.machine import PROCESS
from tests.simulation.traits import dice

ORDER = contextvars.ContextVar("order", default=None)  # on whose behalf a command is sent
LATEST_LANDING = 45
_WITHIN_PAUSE = 4  # the console waits 5 s before it believes that a command left no trace
_LATENCY = 0.02


@dataclass(frozen=True)
class Fate:
    name: str = ""
    lands: float | None = _LATENCY  # after how long the registry runs it, if it does
    answer: str | int | None = "true"  # or a code that stands in for it, or none
    answer_delay: float = _LATENCY
    hangs_up: bool = False


class Weather:
    """Decides each command's fate."""

    def __init__(self, seed, traits, loop):
        self.is_calm = False
        self._seed, self._traits, self._loop = seed, traits, loop
        self._roughness = dice(seed, "roughness").choice([0.25, 0.5, 0.7])
        self._seen = Counter()
        self._throttled_until = 0

    def fate_of(self, command):
        if self.is_calm:
            return Fate()
        self._seen[key := (command.verb, command.name)] += 1
        roll = dice(self._seed, key, self._seen[key])
        if "throttles" in self._traits and roll.random() < 0.04:
            self._throttled_until = self._loop.time() + roll.choice([1, 4, 4, 25, 80])
        if self._loop.time() < self._throttled_until:
            return Fate(
                "throttled", None, 2502, hangs_up="hangs up when throttling" in self._traits
            )
        if command.verb == "login" and "quotes commands" in self._traits and roll.random() < 0.2:
            return Fate("quoted back", None, 2001)
        is_query = command.verb in ("info", "check", "transfer-query")
        if is_query and "refuses queries" in self._traits and roll.random() < 0.2:
            return Fate("refused", None, 2201)
        fates = [fate for trait, fate in self._fates(command, roll) if trait in self._traits]
        chance = self._roughness if command.verb in CHANGES else self._roughness / 10
        return roll.choice(fates) if fates and roll.random() < chance else Fate()

    def _fates(self, command, roll):
        soon, slow = roll.uniform(0.5, _WITHIN_PAUSE), roll.uniform(2, 25)
        late = roll.uniform(5.5, roll.choice([8, LATEST_LANDING]))
        defenceless = self._is_defenceless(command)
        yield "delays", Fate("run slowly", soon if defenceless else slow)
        yield "delays", Fate("answered slowly", answer_delay=slow)
        yield "cuts", Fate("cut before", None, None, hangs_up=True)
        yield "cuts", Fate("cut after", answer=None, hangs_up=True)
        yield "falls silent", Fate("swallowed", None, None)
        yield "falls silent", Fate("never answered", answer=None)
        yield "applies late", Fate("cut, run soon", soon, None, hangs_up=True)
        if not defenceless:
            yield "applies late", Fate("cut, run late", late, None, hangs_up=True)
        yield "errs", Fate("2400 before", None, 2400)
        yield "errs", Fate("2400 after", answer=2400)
        yield "says farewell", Fate("farewell before", None, 1500, hangs_up=True)
        yield "says farewell", Fate("farewell after", answer=1500, hangs_up=True)

    def _is_defenceless(self, command):
        """If it landed after the pause it would do harm that no client can prevent."""
        trait = {"poll-ack": "reuses ids", "renew": "ignores the quoted expiry"}.get(command.verb)
        return trait in self._traits


class Link(asyncio.Transport):
    def __init__(self, protocol, registry, weather, tell):
        super().__init__()
        self._protocol, self._registry, self._weather, self._tell = (
            protocol,
            registry,
            weather,
            tell,
        )
        self._loop, self._process = asyncio.get_running_loop(), PROCESS.get()
        self._context = contextvars.copy_context()
        self._process.check_alive()
        self._process.handles.append(self)
        self._open = True
        self._turns = deque()  # answers leave in the order of their commands
        self._ready = {}
        self._loop.outside(_LATENCY, self._send, registry.greeting())

    def write(self, data):
        self._process.before_effect()
        command = read_command(data[4:].decode())
        command.order, command.process = ORDER.get(), self._process
        registry = self._registry
        registry.commands.append(command)
        registry.secrets |= {command.secret} - {None, ""}
        if command.verb == "poll-ack":
            polls = (c for c in reversed(registry.commands) if c.process is self._process)
            command.message = next((poll.message for poll in polls if poll.message), None)
        fate = self._weather.fate_of(command) if self._open else Fate("unread", None, None)
        self._tell(self._process.name, f"> {command}{fate.name and f' ({fate.name})'}")
        command.turned_away = fate.answer in (2201, 2400)
        self._turns.append(command)
        if fate.lands is not None:
            self._loop.outside(fate.lands, self._land, command, fate)
        elif command.verb == "renew" and fate.answer != 2502:
            self._loop.outside(_LATENCY, registry.auto_renew, command.name)  # the worst moment
        if fate.answer != "true":
            reply = Reply(fate.answer, quoted=command.text if fate.answer == 2001 else "")
            frame = self._frame(command, reply) if fate.answer else None
            self._loop.outside(2 * _LATENCY, self._answer, command, frame, fate.hangs_up)
        if command.verb in CHANGES:
            self._process.on_change_sent()

    def close(self):
        if self._open:
            self._open = False
            self._loop.call_soon(self._protocol.connection_lost, None, context=self._context)

    abort = close

    def _land(self, command, fate):
        if command.verb == "hello":
            frame = self._registry.greeting()
        else:
            frame = self._frame(command, self._registry.run(command))
        if command.verb == "poll-req" and self._registry.queue.waiting:
            command.message = self._registry.queue.waiting[0]
        if command.verb in CHANGES or (command.code or 0) >= 2000:
            self._tell("registry", f"runs {command}: {command.code}")
        if fate.answer == "true":
            self._loop.outside(fate.answer_delay, self._answer, command, frame, False)

    def _frame(self, command, reply):
        is_unasked = reply.code in (1500, 2502) and command.verb != "logout"
        number = self._registry.commands.index(command)
        return reply.frame(None if is_unasked else command.trid, f"SIM-{number}")

    def _answer(self, command, frame, hangs_up):
        if frame or hangs_up:  # or else silence, which holds up all that is behind it
            self._ready[command] = frame, hangs_up
        while self._turns and self._turns[0] in self._ready:
            frame, hangs_up = self._ready.pop(self._turns.popleft())
            if frame:
                self._send(frame)
            if hangs_up:
                self.close()

    def _send(self, frame):
        if self._open:
            data = frame.encode()
            framed = (len(data) + 4).to_bytes(4) + data
            self._loop.call_soon(self._protocol.data_received, framed, context=self._context)
