"""`sandbox`: the practice registry alone."""

import asyncio
import contextlib
import json
import signal
from argparse import Namespace

from console.cli.status import Status
from console.errors import InputError
from console.i18n import tr
from console.paths import home, private_folder
from console.sandbox.call import Options
from console.sandbox.server import HOST, Server
from console.workflows.profiles.practice import FOLDER


async def run(arguments: Namespace) -> Status:
    if not 0 <= arguments.port <= 65535:
        raise InputError(tr("The port runs from 0 to 65535."))
    if not 0 <= arguments.latency <= 3_600_000:
        raise InputError(tr("The latency runs from 0 to 3,600,000 ms."))
    with contextlib.suppress(OSError):  # the server says so if it cannot write there
        private_folder(home())
    options = Options(arguments.host_attributes, arguments.thin, arguments.dialect == "draft-2001")
    if options.draft_2001 and options.host_attributes:
        raise InputError(tr("The 2001 dialect has no host attributes."))
    if arguments.registry:
        if options != Options():
            raise InputError(tr("A country-code registry has its own dialect, hosts and contacts."))
        options = Options.playing(arguments.registry)
    server = Server(home() / FOLDER, options, arguments.latency / 1000, https=arguments.https)
    if arguments.reset:
        server.controls.reset()
    stopped = asyncio.Event()
    for stop_signal in (signal.SIGINT, signal.SIGTERM):
        with contextlib.suppress(NotImplementedError):  # Windows has Ctrl+C alone
            asyncio.get_running_loop().add_signal_handler(stop_signal, stopped.set)
    await server.start(arguments.port)
    try:
        print(json.dumps(_how_to_reach(server)), flush=True)
        await stopped.wait()
    finally:
        await server.stop()
        server.state.close()
    return Status.DONE


def _how_to_reach(server: Server) -> dict[str, object]:
    return {
        "host": HOST,
        "port": server.port,
        **({"url": f"https://{HOST}:{server.port}/epp"} if server.web else {}),
        "ca": str(server.certificates.ca),
        "cert": str(server.certificates.client),
        "key": str(server.certificates.client_key),
        "zones": server.options.zones,
        "accounts": [
            {"client_id": client_id, "password": password}
            for client_id, password in server.state.accounts().items()
        ],
    }
