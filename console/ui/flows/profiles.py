"""Profiles and their connections."""

from dataclasses import replace

from console.errors import ConsoleError
from console.i18n import tr
from console.session.errors import PassphraseNeeded
from console.session.session import LoginRefused, State
from console.store.profiles import Profile
from console.ui.desk import Desk
from console.ui.dialogs.cannot_connect import ask_after_failure
from console.ui.dialogs.confirm import confirm
from console.ui.dialogs.diagnosis import DiagnosisDialog
from console.ui.dialogs.password import ChangePasswordForm, SecretForm
from console.ui.dialogs.profile import ProfileForm
from console.ui.theme import Tone
from console.workflows import connecting, practice, profiles
from console.workflows.connecting import PasswordNeeded, Typed
from console.workflows.registry import Registry
from console.workflows.sharing import SharedProfile

_NOTHING_TYPED = Typed()


async def begin(desk: Desk, name: str | None, *, practice: bool) -> None:
    """At the start: the profile that was asked for, or else the last one."""
    warning, desk.workspace.warning = desk.workspace.warning, None
    if warning:
        desk.report(warning)
    if practice:
        return await try_practice(desk)
    known = desk.workspace.profiles.all()
    last = desk.workspace.preferences.get("profile", "")
    chosen = next((profile for profile in known if profile.id == last), next(iter(known), None))
    if chosen := desk.workspace.profiles.named(name) if name else chosen:
        await open_profile(desk, chosen)
    return None


async def try_practice(desk: Desk) -> None:
    await open_profile(desk, await desk.work(practice.practice_profile(desk.workspace)))


async def open_profile(desk: Desk, profile: Profile, typed: Typed = _NOTHING_TYPED) -> None:
    """The first visit connects. Later ones leave the connection as the user left it."""
    is_first = profile.id not in desk.visited
    desk.visited.add(profile.id)
    desk.switch_to(desk.workspace.registry(profile))
    if is_first:
        await connect(desk, typed)


async def connect(desk: Desk, typed: Typed = _NOTHING_TYPED) -> None:
    registry = desk.registry
    while True:
        desk.say("")
        try:
            await desk.work(connecting.go_online(desk.workspace, registry, typed))
        except ConsoleError as error:
            if registry.state is not State.OFFLINE:
                raise  # the login worked; something after it did not
            if (again := await _remedy(desk, registry, typed, error)) is None:
                return
            typed = again
        else:
            return  # the header says so, and the status bar may be telling of a settled command


async def _remedy(
    desk: Desk, registry: Registry, typed: Typed, error: ConsoleError
) -> Typed | None:
    """Returns the secrets for another try. What was typed is not asked for twice."""
    is_refused = isinstance(error, LoginRefused) and error.blames_password
    if is_refused or isinstance(error, PasswordNeeded | PassphraseNeeded):
        return await _ask_secret(desk, registry, typed, error)
    match await ask_after_failure(desk, registry.profile, error):
        case "retry":
            return typed
        case "test" if await _test_and_pin(desk, registry.profile, typed):
            return typed
        case "edit":
            form = ProfileForm(desk, registry.profile, await _has_keyring(desk), typed)
            if await form.fill_in():
                if registry is desk.current:
                    desk.switch_to(registry)  # its name or environment may be new
                was_asked = typed.password or typed.passphrase
                return replace(form.typed(), remember=typed.remember) if was_asked else form.typed()
    return None


async def _ask_secret(
    desk: Desk, registry: Registry, typed: Typed, error: ConsoleError
) -> Typed | None:
    for_key = isinstance(error, PassphraseNeeded)
    form = SecretForm(
        desk,
        registry.profile,
        tr("Key passphrase") if for_key else tr("Password"),
        await _has_keyring(desk),
        None if isinstance(error, PasswordNeeded) else error,
    )
    if not await form.fill_in():
        return None
    secret, typed = form.secret.text(), replace(typed, remember=form.remember.isChecked())
    return replace(typed, passphrase=secret) if for_key else replace(typed, password=secret)


async def disconnect(desk: Desk) -> None:
    await desk.work(desk.registry.disconnect())
    desk.say(tr("Disconnected. Stored data can still be browsed."))


async def new_profile(desk: Desk, shared: SharedProfile | None = None) -> None:
    form = ProfileForm(desk, None, await _has_keyring(desk))
    if shared:
        form.start_from(shared)
    if await form.fill_in():
        await open_profile(desk, form.profile(), form.typed())


async def edit_profile(desk: Desk) -> None:
    registry = desk.registry
    form = ProfileForm(desk, registry.profile, await _has_keyring(desk))
    if await form.fill_in():
        typed = form.typed()
        desk.switch_to(registry)
        if registry.state is not State.OFFLINE or typed.password or typed.passphrase:
            await connect(desk, typed)


async def remove_profile(desk: Desk) -> None:
    profile = desk.registry.profile
    text = tr(
        "Its portfolio, messages, journal and saved passwords are deleted from this computer. "
        "Nothing changes at the registry."
    )
    title = tr("Remove the profile “{name}”?", name=profile.name)
    if await confirm(desk, title, text, tr("Remove"), danger=True):
        desk.switch_to(None)
        await desk.work(profiles.remove_profile(desk.workspace, profile))
        await begin(desk, None, practice=False)


async def test_connection(desk: Desk) -> None:
    if await _test_and_pin(desk, desk.registry.profile, _NOTHING_TYPED):
        await connect(desk)


async def _test_and_pin(desk: Desk, profile: Profile, typed: Typed) -> bool:
    """Whether a certificate was pinned."""
    dialog = DiagnosisDialog(desk, profile, typed)
    if not (await dialog.ask() and dialog.untrusted):
        return False
    pinned = replace(profile, pinned_fingerprint=dialog.untrusted.fingerprint)
    await desk.work(profiles.save_profile(desk.workspace, pinned))
    return True


async def change_password(desk: Desk) -> None:
    registry = desk.registry
    if await ChangePasswordForm(desk, registry, await _has_keyring(desk)).fill_in():
        desk.say(tr("Changed the password"), Tone.GOOD)


async def _has_keyring(desk: Desk) -> bool:
    return await desk.work(desk.workspace.secrets.has_keyring())
