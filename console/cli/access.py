"""Opening the store and a profile's session for one command."""

import getpass
import sys
from argparse import Namespace
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import replace

from console.cli.status import draw_bar, report, say
from console.errors import ConsoleError, InputError
from console.i18n import tr
from console.paths import home
from console.safety.account import Account
from console.safety.listener import Listener
from console.session.errors import PassphraseNeeded
from console.session.state import IN_BACKGROUND
from console.workflows.profiles.connecting import PasswordNeeded, connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.workspace import Workspace


class _Printer(Listener):
    def migrating(self, done: float) -> None:
        if sys.stderr.isatty():
            draw_bar(done, tr("Upgrading the store"), is_last=done == 1)

    def settled(self, text: str) -> None:
        say(text)

    def problem(self, error: ConsoleError) -> None:
        report(error)


@asynccontextmanager
async def opened_workspace() -> AsyncIterator[Workspace]:
    workspace = Workspace(home(), _Printer())
    for warning in workspace.warnings:
        report(warning)
    try:
        yield workspace
    finally:
        await workspace.close()
        workspace.local.close()


def chosen_account(workspace: Workspace, arguments: Namespace) -> Account:
    if not arguments.profile:
        raise InputError(tr("Name a profile with -p NAME."), tr("“profile list” shows them."))
    return workspace.account(workspace.profiles.named(arguments.profile))


@asynccontextmanager
async def connected(arguments: Namespace) -> AsyncIterator[Account]:
    async with opened_workspace() as workspace:
        account = chosen_account(workspace, arguments)
        await log_in(workspace, account, arguments.password_stdin)
        yield account


async def log_in(workspace: Workspace, account: Account, from_stdin: bool) -> None:
    IN_BACKGROUND.set(True)  # no form is frozen, so a "slow down" can be waited out
    typed = TypedSecrets(remember=not from_stdin)
    if from_stdin:
        typed = replace(typed, password=line_of_input())
        if not typed.password:
            raise InputError(tr("Standard input holds no password."))
    while True:
        try:
            return await connect(workspace, account, typed)
        except PasswordNeeded:
            if typed.password is not None or not sys.stdin.isatty():
                raise
            typed = replace(typed, password=getpass.getpass(tr("Password: ")))
        except PassphraseNeeded:
            if typed.passphrase is not None or not (from_stdin or sys.stdin.isatty()):
                raise
            passphrase = line_of_input() if from_stdin else getpass.getpass(tr("Passphrase: "))
            typed = replace(typed, passphrase=passphrase)


def line_of_input() -> str:
    return sys.stdin.readline().removeprefix("\ufeff").rstrip("\r\n")
