"""What the line and the benchmark's registry allow: a client that only sends and counts."""

import asyncio
import json
import ssl
import sys
import time

import fixtures

from console.epp.framing import LengthFramer

_INFO = "<domain:info><domain:name>%s</domain:name></domain:info><clTRID>bare</clTRID>"


async def rate(reach: dict[str, str], count: int, connections: int, pipeline: int) -> float:
    context, names = ssl.create_default_context(cafile=reach["ca"]), fixtures.names(count)
    wrap = LengthFramer().wrap

    async def use(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        in_flight = 1  # the greeting
        while in_flight:
            await reader.readexactly(int.from_bytes(await reader.readexactly(4)) - 4)
            in_flight -= 1
            while in_flight < pipeline and (name := next(names, None)):
                writer.write(wrap((_INFO % name).encode()))
                in_flight += 1

    address = ("127.0.0.1", int(reach["port"]))
    links = [await asyncio.open_connection(*address, ssl=context) for _ in range(connections)]
    started = time.perf_counter()
    await asyncio.gather(*(use(*link) for link in links))
    return count / (time.perf_counter() - started)


if __name__ == "__main__":
    print(asyncio.run(rate(json.loads(sys.argv[1]), *map(int, sys.argv[2:]))))
