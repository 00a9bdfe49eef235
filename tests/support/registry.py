"""The practice registry on its own thread, behind a TLS proxy that sees and can spoil frames."""

import asyncio
import contextlib
import re
import ssl
import threading
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from lxml import etree

from console.epp.validation import load_schemas
from console.sandbox.call import Options
from console.sandbox.national.cz_objects import TYPES
from console.sandbox.records import RECORD_TYPES
from console.sandbox.seed import OTHER, US
from console.sandbox.server import HOST, Server
from console.store.profiles import profile_from
from tests.support import conformance

# What can happen to one exchange. The first three keep the command from the registry.
BEFORE = ("cut before", "stall before", "cut in the command")
AFTER = ("cut after", "stall after", "cut in the reply", "garble", "wrong id")


@dataclass
class Fault:
    pattern: str  # of the command that it hits, once
    kind: str
    reply: Callable[[str], str | bytes] | None = None
    then_down: bool = False
    skip: int = 0
    hit: threading.Event = field(default_factory=threading.Event)


def reply_to(command, code, body="", detail=""):
    ids = "".join(
        f"<clTRID>{found}</clTRID>" for found in re.findall("clTRID>([^<]+)<", command)[:1]
    )
    return (
        f'<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response><result code="{code}">'
        f"<msg>Scripted</msg>{detail}</result>{body}<trID>{ids}<svTRID>S-1</svTRID></trID>"
        "</response></epp>"
    )


class WebFrame(str):
    head = ""  # of the HTTP message that carried it


def web_page(status, body="<!DOCTYPE html><html><title>Sorry</title></html>", headers=""):
    """As a scripted answer."""
    page = WebFrame(body)
    page.head = f"HTTP/1.1 {status} Scripted\r\n{headers}Content-Length: 0\r\n\r\n"
    return page


class Practice:
    def __init__(self, folder, registry="", https=False, **options):
        self.https = https
        self.heads = []  # of the requests, over HTTPS
        self.commands, self.replies, self.faults = [], [], []
        self.rewrite = lambda reply: reply
        self.rewrite_command = lambda command: command
        self.schema = registry  # of the folder of national ones
        self.is_down = False
        self.expects_invalid_commands = False
        self.open_links = set()
        self.most_in_flight = 0
        self._in_flight = Counter()  # by each link's queue
        self._gate = None
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self.server = self.call(
            lambda: Server(
                folder, Options.playing(registry) if registry else Options(**options), https=https
            )
        )
        self.certificates = self.server.certificates
        self.password = self.password_of(US)
        self._run(self._start())

    def profile(self, **settings):
        files = self.certificates
        defaults = {
            "name": "Trial",
            "host": HOST,
            "client_id": US,
            "port": self.port,
            "environment": "test",
            "dialect": "draft-2001" if self.server.options.draft_2001 else "rfc",
            "rate": 0,
            "dns_checks": False,
            "ca_file": str(files.ca),
            "cert_file": str(files.client),
            "key_file": str(files.client_key),
        }
        defaults |= {"url": f"https://{HOST}:{self.port}/epp"} if self.https else {}
        return profile_from(defaults | settings)

    def call(self, function):
        async def wrapped():
            return function()

        return self._run(wrapped())

    def control(self, name, *arguments):
        return self.call(lambda: getattr(self.server.controls, name)(*arguments))

    def record(self, name, kind="domain"):
        return self.call(lambda: self.server.state.get((RECORD_TYPES | TYPES)[kind], name))

    def alter(self, name, kind="domain", **fields):
        record = self.record(name, kind)
        vars(record).update(fields)
        self.call(lambda: self.server.state.put(record))

    def password_of(self, client_id=OTHER):
        return self.call(self.server.state.accounts)[client_id]

    def queued(self):
        return self.call(lambda: self.server.state.count_messages(US))

    def queue(self, text, data=None, extensions=()):
        state = self.server.state
        self.call(lambda: state.queue_message(US, state.now(), text, data, list(extensions)))

    def empty_queue(self):
        state = self.server.state
        while message := self.call(lambda: state.first_message(US)):
            self.call(lambda: state.drop_message(US, str(message.id)))

    def sent(self, pattern):
        """The commands that reached the registry."""
        return [command for command in self.commands if re.search(pattern, command, re.DOTALL)]

    def spoil(self, pattern, kind, **options):
        self.faults.append(Fault(pattern, kind, **options))
        return self.faults[-1]

    def refuse(self, pattern, code, detail="", **options):
        return self.answer(
            pattern, lambda command: reply_to(command, code, detail=detail), **options
        )

    def answer(self, pattern, reply, **options):
        return self.spoil(pattern, "scripted", reply=reply, **options)

    def trust_client_authority(self, pem):
        self._front_door.load_verify_locations(cadata=pem.decode())

    def cut_links(self):
        self.call(lambda: [link.transport.abort() for link in self.open_links])

    @contextlib.contextmanager
    def holding_replies(self):
        self.call(self._gate.clear)
        try:
            yield
        finally:
            self.call(self._gate.set)

    def stop(self):
        self._run(self._stop())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def assert_frames_valid(self):
        """Run after every test: what the console built and what the registry answered."""
        frames = self.replies + ([] if self.expects_invalid_commands else self.commands)
        for frame in (frame for frame in frames if not frame.startswith("<!DOCTYPE html")):
            if self.server.options.draft_2001:  # no schema of that dialect was published as a file
                assert load_schemas().faults(frame) == [], frame
            elif conformance.FOLDER:
                schema = conformance.published_schema(self.schema)
                schema.assertValid(etree.fromstring(frame.encode()))

    def _run(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result(30)

    async def _start(self):
        await self.server.start()
        self._gate = asyncio.Event()
        self._gate.set()
        self._upstream = ssl.create_default_context(cafile=self.certificates.ca)
        self._upstream.load_cert_chain(self.certificates.client, self.certificates.client_key)
        self._front_door = self.server.tls_context()
        self._proxy = await asyncio.start_server(self._serve, HOST, 0, ssl=self._front_door)
        self.port = self._proxy.sockets[0].getsockname()[1]

    async def _stop(self):
        self._proxy.close()
        await self.server.stop()
        tasks = asyncio.all_tasks() - {asyncio.current_task()}
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        self.server.state.close()

    async def _serve(self, reader, writer):
        if self.is_down:
            return writer.transport.abort()
        links = [writer]
        self.open_links.add(writer)
        with contextlib.suppress(Exception, asyncio.CancelledError):
            upstream = await asyncio.open_connection(HOST, self.server.port, ssl=self._upstream)
            links.append(upstream[1])
            awaited = asyncio.Queue()
            if not self.https:
                awaited.put_nowait(("", None))
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._pass_commands(reader, upstream[1], awaited))
                tasks.create_task(self._pass_replies(upstream[0], writer, awaited))
        self.open_links.discard(writer)
        for link in links:
            link.close()
        return None

    async def _frames(self, reader):
        while self.https:
            head = (await reader.readuntil(b"\r\n\r\n")).decode()
            length = re.search(r"(?i)content-length: (\d+)", head)
            frame = WebFrame((await reader.readexactly(int(length[1]) if length else 0)).decode())
            frame.head = head
            yield frame
        framer = self.server.framer()
        while data := await reader.read(65536):
            framer.feed(data)
            while (frame := framer.take()) is not None:
                yield frame.decode(errors="replace")
        raise ConnectionError

    def _wrap(self, frame, original=""):
        data = frame.encode() if isinstance(frame, str) else frame
        if not self.https:
            return self.server.framer().wrap(data)
        head = getattr(original, "head", "") or getattr(frame, "head", web_page(200).head)
        return re.sub(r"(?i)(?<=content-length: )\d+", str(len(data)), head).encode() + data

    def _fault_for(self, command):
        for fault in self.faults:
            if not fault.hit.is_set() and re.search(fault.pattern, command, re.DOTALL):
                fault.skip -= 1
                if fault.skip < 0:
                    self.is_down |= fault.then_down
                    fault.hit.set()
                    return fault
        return None

    async def _pass_commands(self, reader, upstream, awaited):
        async for command in self._frames(reader):
            self.heads += [command.head] if self.https else []
            fault = self._fault_for(command)
            kind = fault and fault.kind
            if kind == "cut in the command":
                upstream.write(self._wrap(command)[:60])
            if kind in ("cut before", "cut in the command"):
                raise ConnectionError
            if kind not in ("stall before", "scripted"):
                self.commands += [command] if command else []
                upstream.write(self._wrap(command and self.rewrite_command(command), command))
            awaited.put_nowait((command, fault))
            self._in_flight[awaited] += 1
            self.most_in_flight = max(self.most_in_flight, self._in_flight[awaited])

    async def _pass_replies(self, upstream, writer, awaited):
        replies = self._frames(upstream)
        while True:
            command, fault = await awaited.get()
            kind = fault and fault.kind
            if kind in ("stall before", "stall after"):
                await asyncio.Event().wait()
            if kind == "scripted":
                self._in_flight[awaited] -= 1
                writer.write(self._wrap(fault.reply(command)))
                continue
            self.replies.append(reply := await anext(replies))
            original = reply
            await self._gate.wait()
            self._in_flight[awaited] -= bool(command)  # the greeting answers none
            if kind == "garble":
                reply = reply[: len(reply) // 4] + "\x07<<</epp>"
            elif kind == "wrong id":
                reply = reply.replace("<clTRID>", "<clTRID>X")
            frame = self._wrap(self.rewrite(reply), original)
            if kind == "cut in the reply":
                writer.write(frame[: len(frame) // 2])
            if kind in ("cut after", "cut in the reply"):
                raise ConnectionError
            writer.write(frame)
