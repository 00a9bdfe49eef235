"""What the user is offered when a connection fails."""

from dataclasses import replace

from console.errors import ConsoleError
from console.i18n import tr
from console.safety.account import Account
from console.session.errors import LoginRefused, PassphraseNeeded
from console.store.profiles import Profile
from console.ui.desk.desk import Desk
from console.ui.profiles.cannot_connect import ask_after_failure
from console.ui.profiles.diagnosis import DiagnosisDialog
from console.ui.profiles.form import ProfileForm
from console.ui.profiles.password_forms import SecretForm
from console.workflows.profiles.connecting import PasswordNeeded
from console.workflows.profiles.editing import save_profile
from console.workflows.profiles.typed_secrets import TypedSecrets


async def remedy(
    desk: Desk, account: Account, typed: TypedSecrets, error: ConsoleError
) -> TypedSecrets | None:
    """Returns the secrets for another try. What was typed is not asked for twice."""
    is_refused = isinstance(error, LoginRefused) and error.blames_password
    if is_refused or isinstance(error, PasswordNeeded | PassphraseNeeded):
        return await _ask_secret(desk, account, typed, error)
    match await ask_after_failure(desk, account.profile, error):
        case "retry":
            return typed
        case "test" if await test_and_pin(desk, account.profile, typed):
            return typed
        case "edit":
            form = ProfileForm(desk, account.profile, await has_keyring(desk), typed)
            if await form.fill_in():
                if account is desk.current:
                    desk.switch_to(account)  # its name or environment may be new
                was_asked = typed.password or typed.passphrase
                return replace(form.typed(), remember=typed.remember) if was_asked else form.typed()
    return None


async def _ask_secret(
    desk: Desk, account: Account, typed: TypedSecrets, error: ConsoleError
) -> TypedSecrets | None:
    for_key = isinstance(error, PassphraseNeeded)
    form = SecretForm(
        desk,
        account.profile,
        tr("Key passphrase") if for_key else tr("Password"),
        await has_keyring(desk),
        None if type(error) is PasswordNeeded else error,
    )
    if not await form.fill_in():
        return None
    secret, typed = form.secret.text(), replace(typed, remember=form.remember.isChecked())
    return replace(typed, passphrase=secret) if for_key else replace(typed, password=secret)


async def test_and_pin(desk: Desk, profile: Profile, typed: TypedSecrets) -> bool:
    """Whether a certificate was pinned."""
    dialog = DiagnosisDialog(desk, profile, typed)
    if not (await dialog.ask() and dialog.untrusted):
        return False
    pinned = replace(profile, pinned_fingerprint=dialog.untrusted.fingerprint)
    await desk.work(save_profile(desk.workspace, pinned))
    return True


async def has_keyring(desk: Desk) -> bool:
    return await desk.work(desk.workspace.secrets.has_keyring())
