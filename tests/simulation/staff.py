"""The people at two desks: the orders that they give, and the crashes that they suffer."""

import asyncio
import traceback
from dataclasses import dataclass, field

from tests.simulation.frames import CHANGES
from tests.simulation.machine import PROCESS, Process
from tests.simulation.registry import FREE, OURS, REFUSED, SPARE, SPARE_FREE, THEIRS
from tests.simulation.traits import dice
from tests.simulation.wire import LATEST_LANDING

_NAMES = {
    "renew": OURS,
    "register": FREE,
    "transfer": THEIRS,
    "hold": OURS[:2],
    "release": OURS[:2],
    "codes": OURS[:2],
    "delete": OURS[:2],
}
# A day's work is about one or two of these, so that orders run into each other.
_SUBJECTS = (
    *[("renew",)] * 4,
    ("register",),
    ("transfer",),
    ("hold", "release"),
    ("codes",),
    ("delete",),
    *[("look", "drain", "drain")] * 2,
)
_LONGEST_ORDER = 3600


@dataclass(eq=False)
class Order:
    kind: str
    way: str  # "form" for one name, "job", or "command" on the command line
    names: tuple[str, ...] = ()
    years: int = 1
    known: frozenset[str] = frozenset()  # the commands that the journal showed as done by then
    shown: dict[str, float] = field(default_factory=dict)  # prices
    done: set[str] = field(default_factory=set)  # the names that a form reported as done
    job: int | None = None
    follows_prices: bool = False  # the registry had priced an order of this kind by then
    given: float = 0
    by: str = ""  # the process that took it

    def __str__(self):
        return " ".join((self.kind, *self.names, f"({self.way})"))


class Staff:
    def __init__(self, seed, traits, consoles, registry, tell):
        self.orders = []
        self.processes = []
        self.must_be_paid = [SPARE]
        self.faults = []  # bugs and hangs
        self._seed, self._traits, self._tell = seed, traits, tell
        self._consoles, self._registry = consoles, registry
        roll = dice(seed, "subjects")
        self._kinds = [
            kind for _ in range(roll.choice([1, 1, 2])) for kind in roll.choice(_SUBJECTS)
        ]

    async def work(self):
        if "drain" in self._kinds:
            self._registry.post(3)
            asyncio.get_running_loop().outside(15, self._registry.post, 1)
        await asyncio.gather(self._desk("A"), self._desk("B"))

    async def clear_up(self):
        """In calm weather, once all that was on its way has landed."""
        await asyncio.sleep(LATEST_LANDING + 150)
        roll = dice(self._seed, "C")
        if again := next(filter(None, map(self._again, reversed(self.orders))), None):
            again.way = "command" if again.kind == "renew" else again.way
            await self._see_out(self._start("C1"), self._open_for(again, [again], roll))
        orders = [Order("resume", "job"), Order("renew", "job", (SPARE,)), Order("drain", "form")]
        if "register" in self._kinds:
            orders.append(Order("register", "job", (REFUSED, SPARE_FREE)))
            self.must_be_paid.append(SPARE_FREE)
        await self._see_out(self._start("C2"), self._at_window(orders, roll))

    async def _desk(self, desk):
        latest = None
        for turn in range(3):
            roll = dice(self._seed, desk, turn)
            if roll.random() < 0.3:
                latest = await self._colleagues_order() or latest
            else:
                await asyncio.sleep(roll.uniform(0, roll.choice([1, 8, 40])))
            process = self._start(f"{desk}{turn + 1}")
            if "crashes" in self._traits and roll.random() < 0.5:
                self._doom(process, roll)
            first = self._next(roll, latest, turn > 0)
            await self._see_out(process, self._open_for(first, self._sitting(first, roll), roll))
            latest = next((o for o in reversed(self.orders) if o.by.startswith(desk)), None)

    async def _colleagues_order(self):
        """The next one whose change leaves: two people may have the same idea at the same time."""
        commands = self._registry.commands
        seen = len(commands)
        for _ in range(60):
            await asyncio.sleep(0.5)
            for command in commands[seen:]:
                if command.verb in CHANGES:
                    return command.order
        return None

    def _sitting(self, order, roll):
        yield order
        for _ in range(roll.choice([0, 1, 1, 2])):
            order = self._next(roll, order, True)
            order.way = "job" if order.way == "command" else order.way
            yield order

    def _next(self, roll, latest, may_go_back):
        if latest and (again := self._again(latest)) and roll.random() < 0.55:
            return again
        if may_go_back and roll.random() < 0.25:
            return roll.choice([Order("resume", "command"), Order("retry", "job")])
        kind = roll.choice(self._kinds)
        if kind not in _NAMES:
            return Order(kind, roll.choice(["form", "command"]))
        way = roll.choice(["form", "job", *["command"] * (kind == "renew")])
        pool = _NAMES[kind]
        names = [roll.choice([pool[0], *pool])] if way == "form" else roll.sample(pool, 2)
        return Order(kind, way, tuple(names), roll.choice([1, 1, 1, 2]))

    def _again(self, order):
        """The part of it that was not reported as done, if there is one."""
        done = self._consoles.reported_done(order)
        left = tuple(name for name in order.names if name not in done)
        return Order(order.kind, order.way, left, order.years) if left else None

    def _open_for(self, first, orders, roll):
        if first.way == "command":
            return self._give(first, self._consoles.command)
        return self._at_window(orders, roll)

    async def _at_window(self, orders, roll):
        async with self._consoles.window() as window:
            for order in orders if window else ():
                await self._give(order, window.carry_out)
                await asyncio.sleep(roll.uniform(0.1, roll.choice([1, 10])))

    async def _give(self, order, carry_out):
        order.known = self._consoles.known_as_done()
        order.given = asyncio.get_running_loop().time()
        order.follows_prices = any(o.shown for o in self.orders if o.kind == order.kind)
        self.orders.append(order)
        name = order.by = PROCESS.get().name
        self._tell(name, f"ORDER {order}")
        told = await carry_out(order)
        PROCESS.get().check_alive()
        self._tell(name, f"TOLD {told}")

    def _start(self, name):
        self.processes.append(Process(name))
        return self.processes[-1]

    def _doom(self, process, roll):
        """Anywhere; or soon after a change has left, where it hurts most."""
        loop, effects, delay = asyncio.get_running_loop(), roll.randrange(12), roll.uniform(0, 6)

        def count_down():
            if process.effects_left is None:
                process.effects_left = effects

        match roll.randrange(4):
            case 0:
                process.effects_left = roll.randrange(120)
            case 1:
                loop.outside(delay * 3, process.kill)
            case 2:
                process.on_change_sent = count_down
            case 3:
                process.on_change_sent = lambda: loop.outside(delay**2 / 6, process.kill)

    async def _see_out(self, process, work):
        task = process.start(work)
        ends = [task, process.killed]
        await asyncio.wait(ends, timeout=_LONGEST_ORDER, return_when=asyncio.FIRST_COMPLETED)
        if process.dead:
            self._tell(process.name, "CRASHES")
        elif not task.done():
            self.faults.append(f"{process.name} hangs")
        elif task.cancelled() or task.exception():
            self.faults.append(f"{process.name} ends in {describe_bug(task)}")
        if task.done() and not task.cancelled():
            task.exception()
        process.kill()


def describe_bug(task):
    if task.cancelled():
        return "a cancellation"
    return "".join(traceback.format_exception(task.exception(), limit=-3))
