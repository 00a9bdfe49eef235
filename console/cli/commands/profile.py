"""`profile add`, `profile list` and `profile remove`."""

import contextlib
from argparse import Namespace
from dataclasses import fields, replace
from pathlib import Path

from console.cli.access import opened_workspace
from console.cli.status import Status, say
from console.errors import InputError
from console.i18n import tr
from console.session.errors import PassphraseNeeded
from console.session.tls import prepare_tls
from console.store.profiles import Profile
from console.workflows.profiles import presets, remove_profile, save_profile, with_preset
from console.workflows.settings import session_settings


async def run(arguments: Namespace) -> Status:
    async with opened_workspace() as workspace:
        if arguments.action == "add":
            await save_profile(workspace, _profile_from(arguments))
            say(tr("Added the profile “{name}”.", name=arguments.name))
        elif arguments.action == "remove":
            await remove_profile(workspace, workspace.profiles.named(arguments.name))
            say(tr("Removed the profile “{name}”.", name=arguments.name))
        else:
            for item in workspace.profiles.all():
                print(item.name, item.host, item.port, item.client_id, item.environment, sep="\t")
    return Status.DONE


def _profile_from(arguments: Namespace) -> Profile:
    given = {
        field.name: str(Path(value).expanduser().absolute()) if "_file" in field.name else value
        for field in fields(Profile)
        if (value := getattr(arguments, field.name, None)) is not None
    }
    profile = Profile(arguments.name, arguments.host, arguments.client_id)
    if arguments.preset:
        profile = with_preset(profile, _preset_called(arguments.preset))
    profile = replace(profile, **given)  # type: ignore[arg-type]
    # A wrong file is named now, not at the first login.
    with contextlib.suppress(PassphraseNeeded):
        prepare_tls(session_settings(profile).tls, None)
    return profile


def _preset_called(part: str) -> str:
    matches = [name for name in presets() if part.casefold() in name.casefold()]
    if len(matches) != 1:
        raise InputError(
            tr("“{part}” does not pick one preset.", part=part),
            tr("They are: {names}.", names="; ".join(matches or presets())),
        )
    return matches[0]
