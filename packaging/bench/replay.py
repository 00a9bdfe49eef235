"""A registry that does no work, so that it never is what a benchmark measures.

It takes any login, and answers each info with a domain that follows from the name asked for, with
its own dates, code, contacts and name servers. They come in 72 layouts, and a fifth are signed.
"""

import asyncio
import itertools
import json
import os
import re
import selectors
import ssl
import sys
import zlib
from collections import deque
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Any

from console.epp.framing import LengthFramer
from console.paths import private_folder
from console.sandbox.certificates import ensure_certificates

_EPP = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">%s</epp>'
)
_GREETING = """<greeting><svID>Replay</svID><svDate>%s</svDate><svcMenu><version>1.0</version>
<lang>en</lang><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI>
<objURI>urn:ietf:params:xml:ns:host-1.0</objURI><objURI>urn:ietf:params:xml:ns:contact-1.0</objURI>
</svcMenu></greeting>"""
_RESPONSE = (
    '<response><result code="%s"><msg>Command completed successfully</msg></result>%s'
    "<trID><clTRID>%s</clTRID><svTRID>RP-20270101-%010d</svTRID></trID></response>"
)
_STATUSES = (
    '<domain:status s="ok"/>',
    '<domain:status s="clientTransferProhibited"/>',
    '<domain:status s="clientTransferProhibited"/><domain:status s="clientDeleteProhibited"/>',
)
_CONTACTS = (
    '<domain:contact type="admin">holder-{holder}</domain:contact>'
    '<domain:contact type="tech">hoster-{hoster}</domain:contact>'
)
_BILLING = '<domain:contact type="billing">accounts</domain:contact>'
_UPDATE = "<domain:upID>practice</domain:upID><domain:upDate>2026-{day}</domain:upDate>"
_SIGNED = (
    '<extension><secDNS:infData xmlns:secDNS="urn:ietf:params:xml:ns:secDNS-1.1"><secDNS:dsData>'
    "<secDNS:keyTag>{holder}</secDNS:keyTag><secDNS:alg>13</secDNS:alg>"
    "<secDNS:digestType>2</secDNS:digestType><secDNS:digest>{number:064X}</secDNS:digest>"
    "</secDNS:dsData></secDNS:infData></extension>"
)
_LAYOUTS = [
    '<resData><domain:infData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">'
    "<domain:name>{name}</domain:name><domain:roid>D{number}-REPLAY</domain:roid>"
    + f"{statuses}<domain:registrant>holder-{{holder}}</domain:registrant>{contacts}<domain:ns>"
    + "".join(f"<domain:hostObj>ns{n}.h{{hoster}}.example</domain:hostObj>" for n in range(servers))
    + "</domain:ns><domain:clID>practice</domain:clID><domain:crID>practice</domain:crID>"
    + f"<domain:crDate>2021-{{day}}</domain:crDate>{update}"
    + "<domain:exDate>2031-{day}</domain:exDate>"
    + "<domain:authInfo><domain:pw>c0de!{number:x}</domain:pw></domain:authInfo>"
    + f"</domain:infData></resData>{signed}"
    for statuses in _STATUSES
    for contacts in (_CONTACTS, _CONTACTS + _BILLING)
    for servers in (2, 2, 2, 3, 4)
    for update in ("", _UPDATE)
    for signed in ("", "", "", "", _SIGNED)
]
_NAME, _TRID = re.compile("name[^>]*>([^<]+)<"), re.compile("clTRID>([^<]+)<")
_SERIAL = itertools.count()
_EARLY = 0.0002  # a sleep may overshoot, so the last of the delay is spent awake


def _domain(name: str) -> str:
    number = zlib.crc32(name.encode())
    day = f"{number % 12 + 1:02}-{number % 23 + 1:02}T09:{number % 59:02}:00Z"
    return _LAYOUTS[number // 97 % len(_LAYOUTS)].format(
        name=name, number=number, day=day, holder=number % 4999, hoster=number % 41
    )


def _answer(command: str) -> str:
    code, data, trid = 1000, "", _TRID.search(command)
    if trid is None:
        return _GREETING % datetime.now(UTC).isoformat()
    if "domain:info" in command and (name := _NAME.search(command)):
        data = _domain(name[1])
    elif "<logout" in command:
        code = 1500
    elif "<login" not in command:
        code = 1300 if "<poll" in command else 2303
    return _RESPONSE % (code, data, trid[1], next(_SERIAL))


class _Delay:
    """Lets one answer go in each turn of the loop, so that no command waits to be timed."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._loop = seconds, asyncio.get_running_loop()
        self._due: deque[tuple[float, Callable[[], None]]] = deque()

    def put_off(self, answer: Callable[[], None]) -> None:
        if not self._seconds:
            return answer()
        self._due.append((self._loop.time() + self._seconds, answer))
        return self._go_on() if len(self._due) == 1 else None

    def _go_on(self) -> None:
        if self._loop.time() >= self._due[0][0]:
            self._due.popleft()[1]()
        if self._due:
            self._loop.call_at(self._due[0][0] - _EARLY, self._go_on)


class _Client(asyncio.Protocol):
    def __init__(self, delay: _Delay) -> None:
        self._delay, self._framer = delay, LengthFramer()

    def connection_made(self, transport: Any) -> None:
        self._transport = transport
        transport.write(self._reply(b""))

    def data_received(self, data: bytes) -> None:
        self._framer.feed(data)
        while command := self._framer.take():
            self._delay.put_off(partial(self._transport.write, self._reply(command)))

    def _reply(self, command: bytes) -> bytes:
        return self._framer.wrap((_EPP % _answer(command.decode())).encode())


async def _serve(folder: Path, seconds: float) -> None:
    delay = _Delay(seconds)
    files = ensure_certificates(private_folder(folder))
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(files.server)
    server = await asyncio.get_running_loop().create_server(
        lambda: _Client(delay), "127.0.0.1", 0, ssl=context
    )
    print(json.dumps({"port": server.sockets[0].getsockname()[1], "ca": str(files.ca)}), flush=True)
    await server.serve_forever()


if __name__ == "__main__":
    if sys.platform == "linux":  # or it is woken on its client's core, and both wait
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    # select() sleeps to the microsecond, and epoll only to the millisecond.
    loop = asyncio.SelectorEventLoop(selectors.SelectSelector())
    loop.run_until_complete(_serve(Path(sys.argv[1]), float(sys.argv[2]) / 1000))
