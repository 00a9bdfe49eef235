"""A relay on loopback that makes a round trip to the given port take so many milliseconds."""

import asyncio
import sys
from typing import Any


class _Side(asyncio.Protocol):
    def __init__(self, delay: float, other: "_Side | None" = None) -> None:
        self._delay, self.other = delay, other
        self.transport: Any = None

    def connection_made(self, transport: Any) -> None:
        self.transport = transport
        if self.other is None:
            transport.pause_reading()
            self.other = other = _Side(self._delay, self)
            dial = asyncio.get_running_loop().create_connection
            self._dialling = asyncio.create_task(dial(lambda: other, "127.0.0.1", int(sys.argv[1])))
        else:
            self.other.transport.resume_reading()

    def data_received(self, data: bytes) -> None:
        assert self.other is not None
        asyncio.get_running_loop().call_later(self._delay, self.other.transport.write, data)

    def connection_lost(self, exc: Exception | None) -> None:
        if self.other and self.other.transport:
            asyncio.get_running_loop().call_later(self._delay, self.other.transport.close)


async def _serve(delay: float) -> None:
    server = await asyncio.get_running_loop().create_server(lambda: _Side(delay), "127.0.0.1", 0)
    print(server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


if __name__ == "__main__":
    asyncio.run(_serve(float(sys.argv[2]) / 2000))
