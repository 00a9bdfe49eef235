"""`profile`: add, list, remove, export and import."""

import contextlib
from argparse import Namespace
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from console.cli.access import opened_workspace
from console.cli.status import Status, say
from console.errors import InputError
from console.i18n import tr
from console.registries.catalogue import STANDARD, catalogue
from console.safety.session_settings import session_settings
from console.session.errors import PassphraseNeeded
from console.session.tls import prepare_tls
from console.store.profiles import Profile
from console.workflows import user_input
from console.workflows.profiles.editing import (
    remove_profile,
    save_profile,
    with_registry,
)
from console.workflows.profiles.sharing import (
    export_profile,
    profile_text,
    read_profile,
    trust_warnings,
)

# A part of a name that picked one of these must go on doing so, whatever is added.
_FIRST_PRESETS = (
    *("verisign", "google", "identity-digital", "centralnic"),
    *("uk", "fr", "eu", "be", "nl", "ch", "at", "dk", "nz", "co"),
)


async def run(arguments: Namespace) -> Status:
    async with opened_workspace() as workspace:
        if arguments.action in ("add", "import"):
            basis = _new(arguments) if arguments.action == "add" else _imported(arguments)
            await save_profile(workspace, profile := _with_flags(basis, arguments))
            say(tr("Added the profile “{name}”.", name=profile.name))
        elif arguments.action == "export" and arguments.file:
            export_profile(workspace.profiles.named(arguments.name), arguments.file)
        elif arguments.action == "export":
            print(profile_text(workspace.profiles.named(arguments.name)))
        elif arguments.action == "remove":
            await remove_profile(workspace, workspace.profiles.named(arguments.name))
            say(tr("Removed the profile “{name}”.", name=arguments.name))
        else:
            for item in workspace.profiles.all():
                print(item.name, item.host, item.port, item.client_id, item.environment, sep="\t")
    return Status.DONE


def _new(arguments: Namespace) -> Profile:
    if arguments.url and arguments.port is not None:
        raise InputError(tr("The URL names the port itself, so leave out --port."))
    profile = Profile(arguments.name, arguments.host or "", arguments.client_id)
    return (
        with_registry(profile, _registry_called(arguments.preset)) if arguments.preset else profile
    )


def _imported(arguments: Namespace) -> Profile:
    shared = read_profile(arguments.file)
    lacking = [
        f"{name} (--{field.removesuffix('_file')})"
        for field, name in shared.missing_files.items()
        if not getattr(arguments, field) and not (field == "key_file" and arguments.cert_file)
    ]
    if lacking:
        raise InputError(
            tr("The profile needs {files}.", files=", ".join(lacking)),
            tr("Put each beside {file}, or name it with its flag.", file=arguments.file.name),
        )
    profile = shared.profile
    if arguments.ca_file:
        profile = replace(profile, pinned_fingerprint="")  # which would overrule it
    if arguments.cert_file:
        profile = replace(profile, key_file="")  # which belongs to another certificate
    say(tr("It is for {host} ({environment}).", host=profile.host, environment=profile.environment))
    for warning in (*shared.warnings, *trust_warnings(profile)):
        say(warning)
    return profile


def _with_flags(profile: Profile, arguments: Namespace) -> Profile:
    given = {
        field.name: _setting(profile, field.name, value)
        for field in fields(Profile)
        if (value := getattr(arguments, field.name, None)) is not None
    }
    profile = replace(profile, **given)
    # A wrong file is named now, not at the first login.
    with contextlib.suppress(PassphraseNeeded):
        prepare_tls(session_settings(profile).tls, None)
    return profile


def _setting(basis: Profile, field: str, given: Any) -> Any:
    if isinstance(given, list):  # a repeatable flag adds to the preset's values
        return tuple(dict.fromkeys((*getattr(basis, field), *map(str.strip, given))))
    if field == "pinned_fingerprint":
        return user_input.fingerprint(given)
    if field == "sponsor_id":
        return given.strip()
    if field.endswith("_file"):
        with contextlib.suppress(RuntimeError):  # ~name, where there is no such user
            given = Path(given).expanduser()
        return str(Path(given).absolute())
    return given


def _registry_called(part: str) -> str:
    """By its key or an ending, or else by any part of its name."""
    wanted, every = part.casefold(), catalogue().every()
    exact = [item for item in every if wanted.lstrip(".") in (item.key, *item.endings)]
    if wanted == STANDARD or (not exact and catalogue().has_file(wanted)):
        catalogue().require_sound(wanted)
        return wanted
    matches = [item for item in every if wanted in item.name.casefold()]
    first = [item for item in matches if item.key in _FIRST_PRESETS]
    for found in (exact, first, matches):
        if len(found) == 1:
            catalogue().require_sound(found[0].key)
            return found[0].key
    raise InputError(
        tr("“{part}” does not pick one preset.", part=part),
        tr("They are: {names}.", names="; ".join(item.name for item in matches or every)),
    )
