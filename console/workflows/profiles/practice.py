"""The practice registry inside the console, and its ready-made profile."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from console.epp.login import Hello
from console.epp.namespaces import Kind
from console.i18n import tr
from console.safety.account import Account
from console.safety.transfer_states import query_transfer
from console.store.profiles import Profile
from console.workflows import messages
from console.workflows.queries.objects import read_all
from console.workflows.transfers import refresh_transfers
from console.workflows.workspace import Workspace

if TYPE_CHECKING:
    from console.sandbox.controls import Controls
    from console.sandbox.server import Server

T = TypeVar("T")

FOLDER = "sandbox"


async def practice_profile(workspace: Workspace) -> Profile:
    from console.sandbox.seed import US

    profiles = workspace.profiles.all()
    if known := next((profile for profile in profiles if profile.practice), None):
        return known
    name = tr("Practice")
    while name.casefold() in {profile.name.casefold() for profile in profiles}:
        name += "+"
    profile = Profile(
        name, "127.0.0.1", US, environment="test", practice=True, rate=0, poll_interval=30
    )
    workspace.profiles.save(profile)
    return profile


async def running_server(workspace: Workspace) -> "Server":
    if workspace.practice_server is None:
        from console.sandbox.call import Options
        from console.sandbox.server import Server

        workspace.practice_server = Server(workspace.home / FOLDER, Options())
        await workspace.practice_server.start()
    return workspace.practice_server


async def reach(workspace: Workspace, profile: Profile) -> tuple[Profile, str]:
    """The profile as it must be to reach the server today, and the password."""
    server = await running_server(workspace)
    files = server.certificates
    reachable = replace(
        profile,
        port=server.port,
        ca_file=str(files.ca),
        cert_file=str(files.client),
        key_file=str(files.client_key),
    )
    return reachable, server.state.accounts()[profile.client_id]


async def stock_portfolio(workspace: Workspace, account: Account) -> None:
    """On the first visit, read what a real registrar would import from its registry's report."""
    done = f"stocked/{account.profile.id}"
    if workspace.preferences.get(done, False):
        return
    controls = (await running_server(workspace)).controls
    for kind in (Kind.CONTACT, Kind.HOST, Kind.DOMAIN):
        await read_all(account, kind, controls.names(kind))
    for name in controls.our_requests():
        await query_transfer(account, Kind.DOMAIN, name)
    workspace.preferences.set(done, True)


async def consult(workspace: Workspace, question: Callable[["Controls"], T]) -> T:
    return question((await running_server(workspace)).controls)


async def play(workspace: Workspace, account: Account, move: Callable[["Controls"], None]) -> None:
    """Make a move as the registry or the other registrar, then look at what it brought."""
    await consult(workspace, move)
    await account.line.ask(account.build(Hello()))  # for the registry's clock
    await refresh_transfers(account)
    await messages.look(account)
