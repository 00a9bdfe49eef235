"""Many queries in flight on one connection."""

import asyncio
import socket
import ssl
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from console.errors import LinkError
from console.safety.session_settings import session_settings
from console.session.deadlines import Deadlines
from console.session.over_tls import TlsTransport
from console.store.profiles import Profile
from tests.session.test_bad_servers import AUTHORITY, SERVER, wrap


def test_frames_that_leave_together_keep_their_order_and_a_record_each(run, tmp_path):
    """A server that reads one frame and then waits on its socket would miss a second."""
    (chain := tmp_path / "server.pem").write_bytes(SERVER.key_pem() + SERVER.certificate_pem())
    theirs = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    theirs.load_cert_chain(chain)
    ours = ssl.create_default_context(cadata=AUTHORITY.certificate_pem().decode())
    frames = [f"<frame-{number}/>".encode() for number in range(7)]

    def records(listener):
        with theirs.wrap_socket(listener.accept()[0], server_side=True) as link:
            link.settimeout(10)
            return [link.recv(9999) for _ in frames]

    async def send(port, heard):
        settings = session_settings(Profile("Odd", "localhost", "practice", port, ip_version=4))
        transport = TlsTransport(settings, SimpleNamespace(close=lambda why: None))
        await transport.open(ours, lambda stage, found: None)
        for number, frame in enumerate(frames):
            transport.send(frame, may_wait=number != 3)
        try:
            return await asyncio.wrap_future(heard)
        finally:
            transport.abort()

    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor(1) as server:
        heard = run(send(listener.getsockname()[1], server.submit(records, listener)))
    assert heard == list(map(wrap, frames))


def test_an_answer_is_given_up_though_the_timer_was_set_for_an_earlier_one(run):
    async def wait():
        loop, deadlines = asyncio.get_running_loop(), Deadlines(0.01)
        first, second = loop.create_future(), loop.create_future()
        deadlines.watch(first)
        deadlines.watch(second)
        deadlines.forget(first)
        with pytest.raises(LinkError, match="did not answer"):
            await asyncio.wait_for(second, 10)
        assert not first.done()

    run(wait())
