"""A registry that does no work, so that it never is what a benchmark measures.

It takes any login, and answers each info with the same domain under the name that was asked for.
"""

import asyncio
import itertools
import json
import re
import ssl
import sys
from collections import deque
from datetime import UTC, datetime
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
_DOMAIN = (
    '<resData><domain:infData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">'
    "<domain:name>%s</domain:name><domain:roid>D1042-REPLAY</domain:roid>"
    '<domain:status s="clientTransferProhibited"/><domain:registrant>clinic</domain:registrant>'
    '<domain:contact type="admin">clinic</domain:contact>'
    '<domain:contact type="tech">hoster</domain:contact>'
    "<domain:ns><domain:hostObj>ns1.hoster.example</domain:hostObj>"
    "<domain:hostObj>ns2.hoster.example</domain:hostObj></domain:ns>"
    "<domain:clID>practice</domain:clID><domain:crID>practice</domain:crID>"
    "<domain:crDate>2021-03-04T09:30:00Z</domain:crDate>"
    "<domain:exDate>2031-03-04T09:30:00Z</domain:exDate>"
    "<domain:authInfo><domain:pw>c0de-Of-the-domain</domain:pw></domain:authInfo>"
    "</domain:infData></resData>"
)
_NAME, _TRID = re.compile("name[^>]*>([^<]+)<"), re.compile("clTRID>([^<]+)<")
_SERIAL = itertools.count()
_EARLY = 0.0015  # a sleep may overshoot, so the last of the delay is spent awake


def _answer(command: str) -> str:
    code, data, trid = 1000, "", _TRID.search(command)
    if trid is None:
        return _GREETING % datetime.now(UTC).isoformat()
    if "domain:info" in command and (name := _NAME.search(command)):
        data = _DOMAIN % name[1]
    elif "<logout" in command:
        code = 1500
    elif "<login" not in command:
        code = 1300 if "<poll" in command else 2303
    return _RESPONSE % (code, data, trid[1], next(_SERIAL))


class _Client(asyncio.Protocol):
    def __init__(self, delay: float) -> None:
        self._delay, self._framer, self._loop = delay, LengthFramer(), asyncio.get_running_loop()
        self._due: deque[tuple[float, str]] = deque()

    def connection_made(self, transport: Any) -> None:
        self._transport = transport
        self._send(_answer(""))

    def data_received(self, data: bytes) -> None:
        self._framer.feed(data)
        while command := self._framer.take():
            due = self._loop.time() + self._delay
            self._due.append((due, _answer(command.decode())))
            self._loop.call_at(due - _EARLY, self._send_first)

    def _send_first(self) -> None:
        if self._loop.time() < self._due[0][0]:
            self._loop.call_soon(self._send_first)
        else:
            self._send(self._due.popleft()[1])

    def _send(self, body: str) -> None:
        self._transport.write(self._framer.wrap((_EPP % body).encode()))


async def _serve(folder: Path, delay: float) -> None:
    files = ensure_certificates(private_folder(folder))
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(files.server)
    server = await asyncio.get_running_loop().create_server(
        lambda: _Client(delay), "127.0.0.1", 0, ssl=context
    )
    print(json.dumps({"port": server.sockets[0].getsockname()[1], "ca": str(files.ca)}), flush=True)
    await server.serve_forever()


if __name__ == "__main__":
    asyncio.run(_serve(Path(sys.argv[1]), float(sys.argv[2]) / 1000))
