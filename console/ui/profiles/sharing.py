"""Handing a profile to a colleague, and taking one."""

import re
from functools import partial

from console.i18n import tr
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import choose_files
from console.ui.profiles.tasks import new_profile
from console.ui.widgets.theme import Tone
from console.workflows.profiles import sharing

_PATTERNS = tr("Profiles (*.json)")


async def export_profile(desk: Desk) -> None:
    profile = desk.account.profile
    name = re.sub(r"\W+", "-", profile.name).strip("-") or "profile"
    title = tr("Export the profile, without its secrets")
    for path in await choose_files(desk.front(), title, _PATTERNS, saving=f"{name}.json"):
        await desk.bridge.call(partial(sharing.export_profile, profile, path))
        text = tr("Exported to {file}. It holds no password, certificate or key.", file=path.name)
        desk.say(text, Tone.GOOD)


async def import_profile(desk: Desk) -> None:
    for path in await choose_files(desk.front(), tr("Import a profile"), _PATTERNS):
        await new_profile(desk, await desk.bridge.call(partial(sharing.read_profile, path)))
