"""A profile as a file for a colleague: its settings, with no secret and no path."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import Any, Literal, get_args, get_origin, get_type_hints

from console.epp.extensions.fee import VERSIONS
from console.errors import InputError
from console.i18n import tr
from console.store.profiles import Profile, check_profile, profile_from
from console.user_files import read_at_most, replacing

_FORMAT, _VERSION = "epp-console-profile", 1
_MAX_BYTES = 1024 * 1024
# Acknowledging takes messages from every other reader, so each person turns that on alone. A
# template may hold a secret in an element that the console does not know.
_PERSONAL = ("id", "practice", "auto_acknowledge", "xml_templates")
_REQUIRED = ("name", "host", "client_id")
_FILES = ("cert_file", "key_file", "ca_file")


@dataclass(frozen=True)
class SharedProfile:
    profile: Profile
    missing_files: dict[str, str]  # by field: names that were not found beside the file
    warnings: tuple[str, ...]


def profile_text(profile: Profile) -> str:
    if profile.practice:
        raise InputError(tr("Every console has its own practice profile; it is not exported."))
    settings = {key: value for key, value in asdict(profile).items() if key not in _PERSONAL}
    settings |= {key: _file_name(settings[key]) for key in _FILES}
    settings["schema_files"] = list(map(_file_name, profile.schema_files))
    return json.dumps({"format": _FORMAT, "version": _VERSION, "profile": settings}, indent=2)


def export_profile(profile: Profile, path: Path) -> None:
    text = profile_text(profile)
    with replacing(path) as draft:
        draft.write_text(f"{text}\n", "ascii")


def read_profile(path: Path) -> SharedProfile:
    given, types = _settings_in(path), get_type_hints(Profile)
    types["fee_version"] = Literal["", *VERSIONS]
    warnings = [
        tr("This release does not know the setting “{key}”, and left it out.", key=key)
        for key in given
        if key not in types
    ]
    settings = {key: given[key] for key in types if key in given and key not in _PERSONAL}
    for key in (*_REQUIRED, *settings):
        if not _fits(settings.get(key), types[key]):
            raise InputError(tr("{file} has no usable “{key}”.", file=path.name, key=key))
    profile = profile_from(settings)
    check_profile(profile)

    def beside(name: str) -> str:
        file = path.absolute().parent / _file_name(name)
        try:
            return str(file) if name and file.is_file() else ""
        except OSError:
            return ""

    found: dict[str, Any] = {key: beside(getattr(profile, key)) for key in _FILES}
    missing = {key: settings[key] for key in _FILES if settings.get(key) and not found[key]}
    warnings += [
        tr("The schema {name} is not beside the file, and was left out.", name=name)
        for name in profile.schema_files
        if not beside(name)
    ]
    schemas = tuple(filter(None, map(beside, profile.schema_files)))
    return SharedProfile(replace(profile, **found, schema_files=schemas), missing, tuple(warnings))


def trust_warnings(profile: Profile) -> list[str]:
    """What whoever takes a profile from someone else must know before giving it a password."""
    pin = tr("It trusts one pinned certificate, in place of any CA.")
    old = tr("It allows TLS older than 1.2.")
    return [pin] * bool(profile.pinned_fingerprint) + [old] * profile.legacy_tls


def _file_name(path: str) -> str:
    return PureWindowsPath(path).name  # which takes both kinds of slash


def _settings_in(path: Path) -> dict[str, Any]:
    too_large = tr("{file} is over 1 MiB, too large for a profile.", file=path.name)
    data = read_at_most(path, _MAX_BYTES, too_large)
    try:
        content = json.loads(data)  # of bytes, it reads UTF-8, -16 and -32, marked or not
    except UnicodeError:
        raise InputError(tr("{file} is not UTF-8 or UTF-16 text.", file=path.name)) from None
    except (ValueError, RecursionError) as error:
        raise InputError(tr("{file} is not JSON: {why}.", file=path.name, why=error)) from None
    match content:
        case {"format": kind, "version": int(version), "profile": dict(settings)} if (
            kind == _FORMAT
        ):
            if version > _VERSION:
                raise InputError(tr("{file} needs a newer EPP Console.", file=path.name))
            return settings
    raise InputError(tr("{file} is not a profile that EPP Console exported.", file=path.name))


def _fits(value: object, wanted: Any) -> bool:
    parts = get_args(wanted)
    if get_origin(wanted) is Literal:
        return value in parts
    if get_origin(wanted) is tuple:
        return isinstance(value, list) and all(_fits(item, parts[0]) for item in value)
    return type(value) is wanted or (wanted is float and type(value) is int)
