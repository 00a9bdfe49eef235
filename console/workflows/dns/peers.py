"""Each address that we ask: a cap on queries in flight, and no more waiting once it is dead."""

import asyncio
import math
import time

from dns.message import Message

from console.workflows.dns.transport import Endpoint, Failure, exchange

IN_FLIGHT_TO_ONE_SERVER = 16
_FAILURES_OF_THE_DEAD = 3
_PROBE_AGAIN_SECONDS = 15


class Peer:
    def __init__(self, endpoint: Endpoint, sockets: asyncio.Semaphore) -> None:
        # What it should answer if it lives. Some ignore questions about zones that they lack.
        self.probe: Message | None = None
        self._endpoint = endpoint
        self._sockets = sockets
        self._turns = asyncio.Semaphore(IN_FLIGHT_TO_ONE_SERVER)
        self._probing = asyncio.Lock()
        self._answered = self._probed = -math.inf
        self._failures = 0  # in a row
        self._death: Failure | None = None

    def revive(self) -> None:
        self._failures, self._death = 0, None

    async def ask(self, question: Message) -> Message | Failure:
        async with self._turns:
            if self._death and self._answered > -math.inf:  # it may have been a short outage
                await self._probe_unless_since(time.monotonic() - _PROBE_AGAIN_SECONDS)
            if self._death:
                return self._death
            sent = time.monotonic()
            if isinstance(reply := await self._send(question), Failure):
                self._failures += 1
                await self._probe_unless_since(sent)
                if self._answered < sent and self._failures >= _FAILURES_OF_THE_DEAD:
                    self._death = reply
            return reply

    async def _probe_unless_since(self, moment: float) -> None:
        async with self._probing:
            if self.probe and max(self._answered, self._probed) < moment:
                await self._send(self.probe, tries=1)
                self._probed = time.monotonic()

    async def _send(self, question: Message, tries: int = 3) -> Message | Failure:
        async with self._sockets:
            reply = await exchange(question, self._endpoint, tries)
        if isinstance(reply, Message):
            self._answered = time.monotonic()
            self.revive()
        return reply
