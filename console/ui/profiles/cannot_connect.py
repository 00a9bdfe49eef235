"""A connection has failed: what went wrong, and the ways on from there."""

from functools import partial
from typing import Literal

from console.errors import ConsoleError
from console.i18n import tr
from console.session.errors import UntrustedServer
from console.store.profiles import Profile
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog
from console.ui.forms.frames import offer_frames
from console.ui.profiles.diagnosis import certificate_text
from console.ui.widgets.basics import Notice, button
from console.ui.widgets.theme import Tone

Way = Literal["retry", "edit", "test"]


async def ask_after_failure(desk: Desk, profile: Profile, error: ConsoleError) -> Way | None:
    title, offline = tr("Cannot connect"), tr("Work offline")
    dialog = Dialog(
        desk.front(), title, tr("Try again"), cancel=offline, profile=profile, width=620
    )
    way: Way = "retry"

    def choose(chosen: Way) -> None:
        nonlocal way
        way = chosen
        dialog.accept()

    if isinstance(error, UntrustedServer) and error.certificate:
        how = tr("“Test connection” offers to pin it.")
        dialog.add(dialog.error)  # the cause first
        dialog.add(Notice(f"{certificate_text(error.certificate)} {how}", Tone.PLAIN))
    dialog.show_error(error)
    dialog.add_side_button(editing := button(tr("Edit profile"), partial(choose, "edit")))
    dialog.add_side_button(button(tr("Test connection"), partial(choose, "test")))
    offer_frames(desk, dialog, error)
    editing.setFocus()  # a stray Enter must not repeat a refused login
    return way if await dialog.ask() else None
