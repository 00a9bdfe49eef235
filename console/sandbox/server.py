"""The practice registry's listener: mutual TLS, on loopback only."""

import asyncio
import contextlib
import sqlite3
import ssl
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from console.epp.draft2001.framing import EndTagFramer
from console.epp.framing import Framer, LengthFramer
from console.errors import LinkError, ProtocolError, StoreError
from console.i18n import tr
from console.paths import private_folder
from console.sandbox.call import Options
from console.sandbox.certificates import ensure_certificates
from console.sandbox.controls import Controls
from console.sandbox.conversation import Conversation
from console.sandbox.state import State
from console.user_files import plain_cause

if TYPE_CHECKING:
    from console.sandbox.web import WebSessions

HOST = "127.0.0.1"
_READ_BYTES = 65_536
_REPLIES_AHEAD = 1024

# (when it is due, the frame); None hangs up.
_Outbox = asyncio.Queue[tuple[float, bytes] | None]


class Server:
    def __init__(
        self, folder: Path, options: Options, latency: float = 0, *, https: bool = False
    ) -> None:
        self.options = options
        self.latency = latency  # seconds that each reply spends on its way
        self.port = 0
        # Each kind of registry has objects that the others could not hold.
        name = options.registry or f"{'-'.join(options.kinds)}{'-2001' * options.draft_2001}"
        path = folder / f"{name}.sqlite3"
        try:
            self.certificates = ensure_certificates(private_folder(folder))
            self.state = State(path)
        except (OSError, sqlite3.Error) as error:
            raise StoreError(
                tr("The practice registry's files cannot be used: {why}.", why=plain_cause(error)),
                tr("Delete {folder} to start it afresh.", folder=folder),
            ) from None
        self.controls = Controls(self.state, options)
        if not self.state.setting("seeded"):
            self.controls.reset()
        self.web: WebSessions | None = None
        if https:
            from console.sandbox import web

            self.web = web.WebSessions(lambda: Conversation(self.state, options))
        self._listener: asyncio.Server | None = None
        self._clients: dict[asyncio.Task[None], asyncio.StreamWriter] = {}

    async def start(self, port: int = 0) -> None:
        try:
            self._listener = await asyncio.start_server(
                self._accept, HOST, port, ssl=self.tls_context(), ssl_shutdown_timeout=1
            )
        except OSError as error:
            raise LinkError(
                tr("Port {port} cannot be used: {why}.", port=port, why=error.strerror),
                tr("Choose another, or 0 for any free one."),
            ) from None
        self.port = self._listener.sockets[0].getsockname()[1]

    async def stop(self) -> None:
        if self._listener:
            self._listener.close()
        clients = list(self._clients)
        for task, writer in self._clients.items():
            writer.transport.abort()
            task.cancel()
        await asyncio.gather(*clients, return_exceptions=True)

    def framer(self) -> Framer:
        return EndTagFramer() if self.options.draft_2001 else LengthFramer()

    def tls_context(self) -> ssl.SSLContext:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.minimum_version = ssl.TLSVersion.TLSv1_2
        context.verify_mode = ssl.CERT_REQUIRED
        context.load_verify_locations(self.certificates.ca)
        context.load_cert_chain(self.certificates.server)
        return context

    def _accept(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        serve = partial(self.web.serve, latency=self.latency) if self.web else self.serve
        task = asyncio.create_task(serve(reader, writer))
        self._clients[task] = writer
        task.add_done_callback(self._clients.pop)

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        # Replies wait in an outbox, so that latency delays pipelined commands together.
        outbox: _Outbox = asyncio.Queue(_REPLIES_AHEAD)
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._deliver(outbox, writer))
                await self._converse(reader, outbox)
                await outbox.put(None)
        except* OSError:
            pass  # the client has gone
        finally:
            writer.close()

    async def _converse(self, reader: asyncio.StreamReader, outbox: _Outbox) -> None:
        conversation = Conversation(self.state, self.options)
        framer, clock = self.framer(), asyncio.get_running_loop().time
        await outbox.put((clock() + self.latency, framer.wrap(conversation.greet())))
        with contextlib.suppress(ProtocolError):
            while not conversation.is_over and (data := await reader.read(_READ_BYTES)):
                due = clock() + self.latency
                framer.feed(data)
                while not conversation.is_over and (document := framer.take()) is not None:
                    await outbox.put((due, framer.wrap(conversation.answer(document))))

    async def _deliver(self, outbox: _Outbox, writer: asyncio.StreamWriter) -> None:
        while item := await outbox.get():
            due, frame = item
            if (wait := due - asyncio.get_running_loop().time()) > 0:
                await asyncio.sleep(wait)
            writer.write(frame)
            await writer.drain()
