"""Profiles and their connections."""

from console.i18n import tr
from console.session.state import State
from console.store.preferences import OWN_NAME, system_user
from console.ui.desk.desk import Desk
from console.ui.forms.confirm import confirm
from console.ui.forms.dialog import Dialog, Fields
from console.ui.profiles.form import ProfileForm
from console.ui.profiles.opening import NOTHING_TYPED, begin, connect, open_profile
from console.ui.profiles.password_forms import ChangePasswordForm
from console.ui.profiles.remedies import has_keyring, test_and_pin
from console.ui.widgets.fields import line
from console.ui.widgets.theme import Tone
from console.workflows.profiles import editing
from console.workflows.profiles.sharing import SharedProfile
from console.workflows.user_input import tidy


async def disconnect(desk: Desk) -> None:
    await desk.work(desk.account.disconnect())
    desk.say(tr("Disconnected. Stored data can still be browsed."))


async def new_profile(desk: Desk, shared: SharedProfile | None = None) -> None:
    form = ProfileForm(desk, None, await has_keyring(desk))
    if shared:
        form.start_from(shared)
    if await form.fill_in():
        await open_profile(desk, form.profile(), form.typed())


async def edit_profile(desk: Desk) -> None:
    account = desk.account
    form = ProfileForm(desk, account.profile, await has_keyring(desk))
    if await form.fill_in():
        typed = form.typed()
        desk.switch_to(account)
        if account.state is not State.OFFLINE or typed.password or typed.passphrase:
            await connect(desk, typed)


async def remove_profile(desk: Desk) -> None:
    profile = desk.account.profile
    text = tr(
        "Its portfolio, messages, journal and saved passwords are deleted from this computer. "
        "Nothing changes at the registry."
    )
    if desk.account.store.database.is_shared:
        text = tr(
            "Its portfolio, messages, journal and history are deleted for the whole team. "
            "Nothing changes at the registry."
        )
    title = tr("Remove the profile “{name}”?", name=profile.name)
    if await confirm(desk, title, text, tr("Remove"), danger=True):
        desk.switch_to(None)
        await desk.work(editing.remove_profile(desk.workspace, profile))
        await begin(desk, None, practice=False)


async def test_connection(desk: Desk) -> None:
    if await test_and_pin(desk, desk.account.profile, NOTHING_TYPED):
        await connect(desk)


async def change_password(desk: Desk) -> None:
    account = desk.account
    if await ChangePasswordForm(desk, account, await has_keyring(desk)).fill_in():
        desk.say(tr("Changed the password"), Tone.GOOD)


async def set_own_name(desk: Desk) -> None:
    preferences = desk.workspace.preferences
    dialog, fields = Dialog(desk.front(), tr("Your name"), tr("Save")), Fields()
    name = line(preferences.get(OWN_NAME, ""), system_user())
    name.setMaxLength(60)
    fields.add(tr("Name"), name)
    fields.explain(tr("History shows your changes under this name, from now on."))
    dialog.add(fields)
    name.setFocus()
    if await dialog.ask():
        typed = tidy(name.text())
        await desk.store(lambda: desk.workspace.set_own_name(typed))
