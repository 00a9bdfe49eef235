"""`dns-check` over 10,000 domains at Knot, a tenth of them signed, on four shared servers."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import dns.dnssec
import dns.message
import dns.query

from console.epp.domain import Domain
from console.epp.reply import read_stored_response
from console.store.objects import Holding
from console.store.profiles import Profile
from console.workflows.workspace import Workspace

_COUNT = 10_000
_ADDRESSES = [f"127.0.54.{n}" for n in range(4)]
_ZONE = "$TTL 60\n@ SOA a b 1 60 60 60 60\n@ NS ns{}.hoster.test.\n@ NS ns{}.hoster.test.\n"
_FRAME = """<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response>
<result code="1000"><msg>OK</msg></result>
<resData><infData xmlns="urn:ietf:params:xml:ns:domain-1.0">
<name>{name}</name><roid>D-B</roid><status s="ok"/>
<ns><hostObj>ns{first}.hoster.test</hostObj><hostObj>ns{second}.hoster.test</hostObj></ns>
<clID>practice</clID></infData></resData>
{extension}<trID><svTRID>B-1</svTRID></trID></response></epp>"""
_SIGNING = """<extension><infData xmlns="urn:ietf:params:xml:ns:secDNS-1.1"><dsData>
<keyTag>{}</keyTag><alg>{}</alg><digestType>{}</digestType><digest>{}</digest>
</dsData></infData></extension>"""


def measure() -> dict[str, str]:
    if not (program := shutil.which("knotd") or shutil.which("knotd", path="/usr/sbin")):
        return {"DNS check": "not measured: knotd is not installed"}
    with tempfile.TemporaryDirectory() as name, socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        folder, port = Path(name), held.getsockname()[1]
        with _knot(program, folder, port, _ADDRESSES):
            _stock(folder / "home", port)
            whole = _timed(folder / "home")
        with _knot(program, folder, port, _ADDRESSES[:-1]):
            one_dead = _timed(folder / "home")
    return {"DNS check of 10,000": whole, "The same with one server dead": one_dead}


def _domains() -> Iterator[tuple[str, int, bool]]:
    """Each with the number of its first server, and whether it is signed."""
    return ((f"name-{n}.test", n % 2 * 2, n % 20 < 2) for n in range(_COUNT))


@contextmanager
def _knot(program: str, folder: Path, port: int, addresses: list[str]) -> Iterator[None]:
    hosts = "".join(f"ns{n} A {address}\n" for n, address in enumerate(_ADDRESSES))
    for first in (0, 2):
        (folder / f"{first}.zone").write_text(_ZONE.format(first, first + 1) + hosts)
    zones = (
        f"  - domain: {name}\n    file: {first}.zone" + "\n    dnssec-signing: on" * signed
        for name, first, signed in (("hoster.test", 0, False), *_domains())
    )
    listen = ", ".join(f"{address}@{port}" for address in addresses)
    (folder / "conf").write_text(
        f"server:\n  rundir: {folder}\n  listen: [{listen}]\ndatabase:\n  storage: {folder}\n"
        "log:\n  - target: stdout\n    any: info\n"
        f"template:\n  - id: default\n    storage: {folder}\n    zonefile-sync: -1\n"
        "    journal-content: none\nzone:\n" + "\n".join(zones) + "\n"
    )
    with subprocess.Popen([program, "-c", folder / "conf"], stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout is not None
            loaded = (line for line in server.stdout if b"] loaded, serial" in line)
            for _ in range(_COUNT + 1):
                next(loaded)
            yield
        finally:
            server.kill()


def _stock(home: Path, port: int) -> None:
    workspace = Workspace(home)
    profile = Profile("Bench", "127.0.0.1", "practice", dns_resolver=_ADDRESSES[0], dns_port=port)
    workspace.profiles.save(profile)
    objects = workspace.account(profile).store.objects
    with workspace.database.transaction():
        for name, first, signed in _domains():
            extension = _SIGNING.format(*_ds_of(name, port).split()) if signed else ""
            frame = _FRAME.format(name=name, first=first, second=first + 1, extension=extension)
            objects.save(read_stored_response(frame).require(Domain), name, frame, Holding.OURS)
    workspace.database.close()


def _ds_of(zone: str, port: int) -> str:
    keys: Any = dns.query.udp(dns.message.make_query(zone, "DNSKEY"), _ADDRESSES[0], 5, port).answer
    (key,) = (key for key in keys[0] if key.flags == 257)
    return dns.dnssec.make_ds(f"{zone}.", key, "SHA256").to_text()


def _timed(home: Path) -> str:
    started = time.perf_counter()
    rows = subprocess.run(
        [sys.executable, "-m", "console", "dns-check", "-p", "Bench"],
        env=os.environ | {"EPP_CONSOLE_HOME": str(home)},
        stdout=subprocess.PIPE,
        text=True,
    ).stdout.splitlines()[1:]
    seconds = time.perf_counter() - started
    results = ", ".join(
        f"{n:,} {what}" for what, n in Counter(r.split(",")[1] for r in rows).items()
    )
    return f"{len(rows) / seconds:.0f} a second ({seconds:.1f} s; {results})"
