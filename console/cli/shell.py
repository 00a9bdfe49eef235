"""Running one command, so that every way it can end has a message and an exit status."""

import asyncio
import importlib
import io
import logging
import os
import sys
from argparse import Namespace

from console.cli.status import Status, report, say
from console.errors import ConsoleError
from console.garbage import collect_seldom
from console.i18n import tr
from console.logs import start_logging
from console.paths import home

_INTERRUPTED, _BROKEN_PIPE, _BUG = 130, 141, 70


def run_command(arguments: Namespace) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if isinstance(sys.stdin, io.TextIOWrapper):  # Windows would read a pipe in its code page
        sys.stdin.reconfigure(encoding="utf-8", errors=sys.stdin.errors)
    log = start_logging(home())
    try:
        module = arguments.command.replace("-", "_")
        command = importlib.import_module(f"console.cli.commands.{module}")
        collect_seldom()
        status: Status = asyncio.run(command.run(arguments))
        sys.stdout.flush()
    except ConsoleError as error:
        return report(error)
    except KeyboardInterrupt:
        say(tr("Interrupted. Whatever was in flight is settled at the next login."))
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except Exception as error:
        logging.getLogger(__name__).exception("The command %s failed", arguments.command)
        name = type(error).__name__
        say(tr("epp-console: an unexpected fault ({name}). See {log}.", name=name, log=log))
        return _BUG
    return status
