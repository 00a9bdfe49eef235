"""`team`: join, status and leave."""

import getpass
import sys
from argparse import Namespace

from console.cli.access import line_of_input, opened_workspace
from console.cli.status import Status, draw_bar, printable, say
from console.errors import StoreUnreachable
from console.i18n import tr
from console.workflows.workspace import Workspace


async def run(arguments: Namespace) -> Status:
    async with opened_workspace() as workspace:
        if arguments.action == "join":
            await _join(workspace, arguments)
            say(tr("This desk is in the team at {place}.", place=workspace.database.place))
        elif arguments.action == "leave":
            from console.workflows.team.joining import leave

            await leave(workspace, _Progress(), with_copy=not arguments.without_copy)
            say(tr("This desk has left the team, and works on its own store again."))
        else:
            _print_status(workspace)
    return Status.DONE


async def _join(workspace: Workspace, arguments: Namespace) -> None:
    from console.workflows.team.joining import join

    password = line_of_input() if arguments.password_stdin else ""
    try:
        await join(workspace, arguments.url, password, _Progress())
    except StoreUnreachable as error:
        if "no password supplied" not in error.message or not sys.stdin.isatty():
            raise
        await join(workspace, arguments.url, getpass.getpass(tr("Password: ")), _Progress())


def _print_status(workspace: Workspace) -> None:
    print("store", "team" if workspace.team else "local", sep="\t")
    print("place", workspace.database.place, sep="\t", flush=True)
    print("bytes", workspace.database.size(), sep="\t")
    print("name", printable(workspace.database.who), sep="\t")
    if team := workspace.team:
        print("access", "read-only" if team.database.is_read_only else "read-write", sep="\t")
        print("online", printable(", ".join(team.run.colleagues())), sep="\t")


class _Progress:
    """A bar on a terminal; elsewhere a line for each tenth."""

    def __init__(self) -> None:
        self._tenths = 0

    def __call__(self, done: float) -> None:
        text = tr("Copied {done:.0%}", done=done)
        if sys.stderr.isatty():
            draw_bar(done, text, is_last=done == 1)
        elif int(done * 10) > self._tenths:
            self._tenths = int(done * 10)
            say(text)
