"""Bringing a profile to the front, and connecting it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from console.errors import ConsoleError, StoreUnreachable
from console.safety.account import Account
from console.session.state import State
from console.store.profiles import Profile
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.workflows.profiles.typed_secrets import TypedSecrets

if TYPE_CHECKING:
    from console.ui.profiles import remedies
    from console.workflows.profiles import connecting, practice
else:
    connecting = LazyModule("console.workflows.profiles.connecting")
    practice = LazyModule("console.workflows.profiles.practice")
    remedies = LazyModule("console.ui.profiles.remedies")


T = TypeVar("T")
NOTHING_TYPED = TypedSecrets()


async def begin(desk: Desk, name: str | None, *, practice: bool) -> None:
    """At the start: the profile that was asked for, or else the last one."""
    warnings, desk.workspace.warnings = desk.workspace.warnings, []
    if warnings:
        advice = " ".join(dict.fromkeys(warning.advice for warning in warnings))
        desk.report(ConsoleError("\n".join(warning.message for warning in warnings), advice))
    if practice:
        return await try_practice(desk)
    try:
        known = await _read(desk, desk.workspace.profiles.all)
    except StoreUnreachable:
        desk.waiting_wish = name or ""  # the banner says why, and begins again when it is back
        return desk.refresh_soon()
    last = desk.workspace.preferences.get("profile", "")
    chosen = next((profile for profile in known if profile.id == last), next(iter(known), None))
    if name:
        chosen = await _read(desk, lambda: desk.workspace.profiles.named(name))
    if chosen:
        await open_profile(desk, chosen)
    return None


async def try_practice(desk: Desk) -> None:
    await open_profile(desk, await desk.work(practice.practice_profile(desk.workspace)))


async def open_profile(desk: Desk, profile: Profile, typed: TypedSecrets = NOTHING_TYPED) -> None:
    """The first visit connects. Later ones leave the connection as the user left it."""
    is_first = profile.id not in desk.visited
    desk.visited.add(profile.id)
    account = await _read(desk, lambda: desk.workspace.account(profile))
    desk.switch_to(account)
    if is_first and not account.store.database.is_read_only:
        if len(desk.visited) == 1 and not account.store.database.is_shared:
            await desk.pane_painted()  # connecting loads much code, which would hold that up
        await _connect(desk, account, typed)


async def _read(desk: Desk, query: Callable[[], T]) -> T:
    """A local store answers at once, so the window's first frame already shows the profile."""
    return await desk.bridge.call(query) if desk.workspace.team else query()


async def connect(desk: Desk, typed: TypedSecrets = NOTHING_TYPED) -> None:
    await _connect(desk, desk.account, typed)


async def _connect(desk: Desk, account: Account, typed: TypedSecrets) -> None:
    while True:
        desk.say("")
        try:
            await desk.work(connecting.go_online(desk.workspace, account, typed))
        except ConsoleError as error:
            if account.state is not State.OFFLINE or isinstance(error, StoreUnreachable):
                raise  # the login is not at fault
            if (again := await remedies.remedy(desk, account, typed, error)) is None:
                return
            typed = again
        else:
            return  # the header says so, and the status bar may be telling of a settled command
