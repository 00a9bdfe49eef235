"""Connecting a profile, and what the console then does unasked."""

import asyncio
import contextlib
from dataclasses import dataclass, field

from console.errors import ConsoleError, InputError, LinkError
from console.i18n import span_text, tr
from console.session.services import check_password_length
from console.session.session import LoginRefused, Session, State
from console.session.settings import Credentials, SessionSettings
from console.store.journal import Outcome
from console.store.profiles import Profile
from console.workflows import account, messages, practice
from console.workflows.locks import finish_relocks
from console.workflows.payments import OutcomeUnknown
from console.workflows.reading import read_what_was_changed
from console.workflows.registry import Registry
from console.workflows.settings import session_settings
from console.workflows.settling import settle_all
from console.workflows.workspace import Workspace

PASSWORD, PASSPHRASE, NEXT_PASSWORD = "password", "passphrase", "next-password"


class PasswordNeeded(InputError):
    def __init__(self, profile: Profile) -> None:
        super().__init__(
            tr("There is no saved password for “{name}”.", name=profile.name),
            tr("Give it with --password-stdin, or connect once from the window."),
        )


@dataclass(frozen=True)
class Typed:
    """Secrets that the user has just given. They are kept only once they have worked."""

    password: str | None = field(default=None, repr=False)
    passphrase: str | None = field(default=None, repr=False)
    remember: bool = False


async def find_credentials(
    workspace: Workspace, profile: Profile, typed: Typed
) -> tuple[SessionSettings, Credentials]:
    password, passphrase = typed.password, typed.passphrase
    if profile.practice:
        profile, password = await practice.reach(workspace, profile)
    elif passphrase is None and profile.cert_file:
        passphrase = await workspace.secrets.get(profile.secret_key(PASSPHRASE))
    password = password or await workspace.secrets.get(profile.secret_key(PASSWORD))
    if not password:
        raise PasswordNeeded(profile)
    return session_settings(profile), Credentials(password, passphrase)


async def connect(workspace: Workspace, registry: Registry, typed: Typed) -> None:
    """Log in, and settle what an earlier session left in doubt."""
    settings, credentials = await find_credentials(workspace, registry.profile, typed)
    registry.recorder.adopt_orphans()
    await _open_with_either_password(registry, settings, credentials)
    await keep_typed(workspace, registry.profile, typed)
    await _tidy_up(registry)
    if registry.profile.journal_days:
        registry.journal.forget_older_than(registry.profile.journal_days)


async def keep_typed(workspace: Workspace, profile: Profile, typed: Typed) -> None:
    for what, secret in ((PASSWORD, typed.password), (PASSPHRASE, typed.passphrase)):
        if secret and not typed.remember:
            workspace.secrets.hold(profile.secret_key(what), secret)
        elif secret:
            await workspace.secrets.keep(profile.secret_key(what), secret)


async def go_online(workspace: Workspace, registry: Registry, typed: Typed) -> None:
    """Connect for a day's work in the window."""
    await connect(workspace, registry, typed)
    registry.spawn(_watch_queue(registry))
    registry.spawn(read_what_was_changed(registry))
    await account.read_balance(registry)
    await account.read_outages(registry)
    if registry.profile.practice:
        await practice.stock_portfolio(workspace, registry)


async def change_password(workspace: Workspace, registry: Registry, new_password: str) -> None:
    """The new password is kept beside the old before it is sent, so no crash can lock us out."""
    registry.check_writable()
    check_password_length(
        new_password, registry.profile.any_password_length, registry.features.services
    )
    settings, credentials = await find_credentials(workspace, registry.profile, Typed())
    next_key = registry.profile.secret_key(NEXT_PASSWORD)
    await registry.secrets.keep(next_key, new_password)
    try:
        await _open(registry, settings, credentials, new_password)
    except ConsoleError as error:
        in_doubt = any(entry.id == error.entry_id for entry in registry.unknown_outcomes())
        if not in_doubt:
            await registry.secrets.forget(next_key)
        with contextlib.suppress(ConsoleError):
            await go_online(workspace, registry, Typed())
        if not in_doubt:
            raise
        await _explain_doubt(registry, error)
    else:
        await _promote(registry, new_password)
        registry.spawn(_watch_queue(registry))


async def _explain_doubt(registry: Registry, error: ConsoleError) -> None:
    entry = registry.journal.get(error.entry_id or 0)
    if entry and entry.outcome is Outcome.NOT_APPLIED:
        raise LinkError(error.message, tr("The old password still holds."), entry_id=entry.id)
    if entry is None or entry.outcome is not Outcome.APPLIED:
        raise OutcomeUnknown(
            tr("It is unknown whether the password was changed. {why}", why=error.message),
            tr("The console has both, and finds out at the next login. Note the new one too."),
            entry_id=error.entry_id,
        )


async def _open_with_either_password(
    registry: Registry, settings: SessionSettings, credentials: Credentials
) -> None:
    """After a change of password that got no answer, one of two passwords is right."""
    doubts = [e for e in registry.unknown_outcomes() if e.intent.verb == "change-password"]
    next_key = registry.profile.secret_key(NEXT_PASSWORD)
    candidate = None
    if registry.journal.has_sent("change-password"):
        candidate = await registry.secrets.get(next_key)
    try:
        await _open(registry, settings, credentials)
    except LoginRefused as refusal:
        if not candidate or not refusal.blames_password:
            raise
        credentials = Credentials(candidate, credentials.passphrase)
        await _open(registry, settings, credentials)
    if candidate is None:
        return
    changed = credentials.password == candidate
    for entry in doubts:
        outcome = Outcome.APPLIED if changed else Outcome.NOT_APPLIED
        registry.journal.settle(entry, outcome, tr("The next login showed it."))
    await (_promote(registry, candidate) if changed else registry.secrets.forget(next_key))


async def _promote(registry: Registry, password: str) -> None:
    if await registry.secrets.keep(registry.profile.secret_key(PASSWORD), password):
        await registry.secrets.forget(registry.profile.secret_key(NEXT_PASSWORD))


async def _open(
    registry: Registry,
    settings: SessionSettings,
    credentials: Credentials,
    new_password: str | None = None,
) -> None:
    def on_state(state: State) -> None:
        if state is State.CONNECTED and opened:
            registry.spawn(_after_reconnecting(registry))
        if state is State.OFFLINE and registry.session and registry.session.failure:
            registry.listener.problem(registry.session.failure)
        registry.listener.changed()

    def on_slow_down(seconds: float) -> None:
        told = tr("The registry asks us to slow down. Waiting {span}.", span=span_text(seconds))
        registry.listener.problem(ConsoleError(told))

    await registry.disconnect()
    opened = False
    registry.session = Session(settings, credentials, registry.recorder, on_state, on_slow_down)
    await registry.session.open(new_password)
    opened = True


async def _after_reconnecting(registry: Registry) -> None:
    await _tidy_up(registry)
    await read_what_was_changed(registry)


async def _tidy_up(registry: Registry) -> None:
    await settle_all(registry)
    await finish_relocks(registry)


async def _watch_queue(registry: Registry) -> None:
    while interval := registry.profile.poll_interval:
        if registry.state is State.CONNECTED:
            try:
                if registry.profile.auto_acknowledge and not registry.profile.read_only:
                    await messages.acknowledge_all(registry)
                else:
                    await messages.look(registry)
            except ConsoleError as error:
                if registry.state is State.CONNECTED:
                    registry.listener.problem(error)
        await asyncio.sleep(interval)
