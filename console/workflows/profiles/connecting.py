"""Connecting a profile, and what the console then does unasked."""

import asyncio
import contextlib

from console.errors import ConsoleError, InputError, LinkError, StoreUnreachable
from console.i18n import tr
from console.registries.catalogue import read_afresh
from console.safety.account import Account
from console.safety.payments import OutcomeUnknown
from console.safety.relocking import finish_relocks
from console.safety.session_settings import session_settings
from console.safety.settling import settle_all
from console.session.errors import LoginRefused
from console.session.services import check_password_length
from console.session.settings import Credentials, SessionSettings
from console.session.state import State
from console.store.journal import Outcome
from console.store.profiles import Profile
from console.workflows import messages
from console.workflows.follow_ups import follow_up_login
from console.workflows.profiles import practice
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.queries.objects import read_what_was_changed
from console.workflows.workspace import Workspace

PASSWORD, PASSPHRASE, NEXT_PASSWORD = "password", "passphrase", "next-password"


class PasswordNeeded(InputError):
    def __init__(self, profile: Profile) -> None:
        super().__init__(
            tr("There is no saved password for “{name}”.", name=profile.name),
            tr("Give it with --password-stdin, or connect once from the window."),
        )


class AddressChanged(PasswordNeeded):
    def __init__(self, profile: Profile) -> None:
        super().__init__(profile)
        self.message = tr(
            "A colleague has changed the address or the pinned certificate of “{name}”, which now "
            "leads to {host}. Your saved password was not sent there.",
            name=profile.name,
            host=profile.host,
        )


async def find_credentials(
    workspace: Workspace, profile: Profile, typed: TypedSecrets
) -> tuple[SessionSettings, Credentials]:
    read_afresh(workspace.home)  # so that a mended description needs no restart
    password, passphrase = typed.password, typed.passphrase
    if profile.practice:
        profile, password = await practice.reach(workspace, profile)
    elif passphrase is None and profile.cert_file:
        passphrase = await workspace.secrets.get(profile.secret_key(PASSPHRASE))
    if not (password or workspace.profiles.is_trusted(profile)):
        raise AddressChanged(profile)
    password = password or await workspace.secrets.get(profile.secret_key(PASSWORD))
    if not password:
        raise PasswordNeeded(profile)
    return session_settings(profile), Credentials(password, passphrase)


async def connect(workspace: Workspace, account: Account, typed: TypedSecrets) -> None:
    """Log in, and settle what an earlier session left in doubt."""
    account.run.check_reachable()
    settings, credentials = await find_credentials(workspace, account.profile, typed)
    account.recorder.adopt_orphans()
    await _open_with_either_password(account, settings, credentials)
    await keep_typed(workspace, account.profile, typed)
    await tidy_up(account)
    if account.profile.journal_days:
        account.store.journal.forget_older_than(account.profile.journal_days)


async def keep_typed(workspace: Workspace, profile: Profile, typed: TypedSecrets) -> None:
    if typed.password:
        workspace.profiles.trust(profile, anew=typed.remember)
    for what, secret in ((PASSWORD, typed.password), (PASSPHRASE, typed.passphrase)):
        if secret and not typed.remember:
            workspace.secrets.hold(profile.secret_key(what), secret)
        elif secret:
            await workspace.secrets.keep(profile.secret_key(what), secret)


async def go_online(workspace: Workspace, account: Account, typed: TypedSecrets) -> None:
    """Connect for a day's work in the window."""
    await connect(workspace, account, typed)
    account.background.spawn(_watch_queue(account))
    account.background.spawn(read_what_was_changed(account))
    await follow_up_login(account)
    if account.profile.practice:
        await practice.stock_portfolio(workspace, account)


async def change_password(workspace: Workspace, account: Account, new_password: str) -> None:
    """The new password is kept beside the old before it is sent, so no crash can lock us out."""
    account.check_writable()
    check_password_length(
        new_password, account.profile.any_password_length, account.features.services
    )
    settings, credentials = await find_credentials(workspace, account.profile, TypedSecrets())
    next_key = account.profile.secret_key(NEXT_PASSWORD)
    await account.secrets.keep(next_key, new_password)
    try:
        await _open(account, settings, credentials, new_password)
    except ConsoleError as error:
        in_doubt = any(entry.id == error.entry_id for entry in account.unknown_outcomes())
        if not in_doubt:
            await account.secrets.forget(next_key)
        with contextlib.suppress(ConsoleError):
            await go_online(workspace, account, TypedSecrets())
        if not in_doubt:
            raise
        await _explain_doubt(account, error)
    else:
        await _promote(account, new_password)
        account.background.spawn(_watch_queue(account))


async def _explain_doubt(account: Account, error: ConsoleError) -> None:
    entry = account.store.journal.get(error.entry_id or 0)
    if entry and entry.outcome is Outcome.NOT_APPLIED:
        raise LinkError(error.message, tr("The old password still holds."), entry_id=entry.id)
    if entry is None or entry.outcome is not Outcome.APPLIED:
        raise OutcomeUnknown(
            tr("It is unknown whether the password was changed. {why}", why=error.message),
            tr("The console has both, and finds out at the next login. Note the new one too."),
            entry_id=error.entry_id,
        )


async def _open_with_either_password(
    account: Account, settings: SessionSettings, credentials: Credentials
) -> None:
    """After a change of password that got no answer, one of two passwords is right."""
    doubts = [e for e in account.unknown_outcomes() if e.intent.verb == "change-password"]
    next_key = account.profile.secret_key(NEXT_PASSWORD)
    candidate = None
    if account.store.journal.has_sent("change-password"):
        candidate = await account.secrets.get(next_key)
    try:
        await _open(account, settings, credentials)
    except LoginRefused as refusal:
        if not candidate or not refusal.blames_password:
            raise
        credentials = Credentials(candidate, credentials.passphrase)
        await _open(account, settings, credentials)
    if candidate is None:
        return
    changed = credentials.password == candidate
    for entry in doubts:
        outcome = Outcome.APPLIED if changed else Outcome.NOT_APPLIED
        account.store.journal.settle(entry, outcome, tr("The next login showed it."))
    await (_promote(account, candidate) if changed else account.secrets.forget(next_key))


async def _promote(account: Account, password: str) -> None:
    if await account.secrets.keep(account.profile.secret_key(PASSWORD), password):
        await account.secrets.forget(account.profile.secret_key(NEXT_PASSWORD))


async def _open(
    account: Account,
    settings: SessionSettings,
    credentials: Credentials,
    new_password: str | None = None,
) -> None:
    def on_return() -> None:
        account.background.spawn(_after_reconnecting(account))

    await account.disconnect()
    await account.line.open(settings, credentials, new_password, on_return)


async def _after_reconnecting(account: Account) -> None:
    await tidy_up(account)
    await read_what_was_changed(account)


async def tidy_up(account: Account) -> None:
    await settle_all(account)
    await finish_relocks(account)


async def _watch_queue(account: Account) -> None:
    while interval := account.profile.poll_interval:
        if account.state is State.CONNECTED:
            try:
                if account.profile.auto_acknowledge and not account.profile.read_only:
                    await messages.acknowledge_all(account)
                else:
                    await messages.look(account)
            except ConsoleError as error:
                if account.state is State.CONNECTED and not isinstance(error, StoreUnreachable):
                    account.listener.problem(error)
        await asyncio.sleep(interval)
