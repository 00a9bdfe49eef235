"""A profile as a file for a colleague: its settings, with no secret and no path."""

import json
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any, Literal, get_args, get_origin, get_type_hints

from console.epp.extending import extension_settings
from console.errors import InputError
from console.i18n import tr
from console.records import dataclass
from console.store.profiles import Profile, profile_from
from console.user_files import read_at_most, replacing, stray_byte
from console.workflows.profiles.editing import all_settings, check_settings

_FORMAT, _VERSION = "epp-console-profile", 1
_MAX_BYTES = 1024 * 1024
# Acknowledging takes messages from every other reader, so each person turns that on alone.
_PERSONAL = ("id", "practice", "auto_acknowledge")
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
    shared = _shared_types()
    settings = {key: value for key, value in all_settings(profile).items() if key in shared}
    settings |= {key: _file_name(settings[key]) for key in _FILES}
    settings["schema_files"] = list(map(_file_name, profile.schema_files))
    return json.dumps({"format": _FORMAT, "version": _VERSION, "profile": settings}, indent=2)


def export_profile(profile: Profile, path: Path) -> None:
    text = profile_text(profile)
    with replacing(path) as draft:
        draft.write_text(f"{text}\n", "ascii")


def read_profile(path: Path) -> SharedProfile:
    given, types = _settings_in(path), _shared_types()
    known = all_settings(Profile("", "", ""))
    warnings = [
        tr("This release does not know the setting “{key}”, and left it out.", key=key)
        for key in given
        if key not in known
    ]
    settings = {key: given[key] for key in types if key in given}
    for key in (*_REQUIRED, *settings):
        if not _fits(settings.get(key), types[key]):
            raise _unusable(path, key, settings, _expected(types[key]))
    profile = profile_from(settings)
    check_settings(profile)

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
    proxy = tr("It connects through the proxy {proxy}.", proxy=profile.proxy)
    wanted = {pin: profile.pinned_fingerprint, old: profile.legacy_tls, proxy: profile.proxy}
    return [warning for warning in wanted if wanted[warning]]


def _shared_types() -> dict[str, Any]:
    types = get_type_hints(Profile)
    for key in (*_PERSONAL, "extension_settings"):
        del types[key]
    for setting in extension_settings():
        if not setting.is_personal:
            plain = tuple[str, ...] if isinstance(setting.default, tuple) else type(setting.default)
            types[setting.key] = Literal[*setting.options] if setting.options else plain
    return types


def _file_name(path: str) -> str:
    return PureWindowsPath(path).name  # which takes both kinds of slash


def _settings_in(path: Path) -> dict[str, Any]:
    content = _json_in(path)
    if not isinstance(content, dict) or content.get("format") != _FORMAT:
        raise InputError(tr("{file} is not a profile that EPP Console exported.", file=path.name))
    version, settings = content.get("version"), content.get("profile")
    if type(version) is not int or version < 1:
        wanted = tr("the whole number {n}, with no quotation marks or decimal point", n=_VERSION)
        raise _unusable(path, "version", content, wanted)
    if version > _VERSION:
        raise InputError(tr("{file} needs a newer EPP Console.", file=path.name))
    if not isinstance(settings, dict):
        raise _unusable(path, "profile", content, tr("the settings, in curly brackets"))
    return settings


def _json_in(path: Path) -> object:
    too_large = tr("{file} is over 1 MiB, too large for a profile.", file=path.name)
    data = read_at_most(path, _MAX_BYTES, too_large)
    encoding = json.detect_encoding(data)  # UTF-8, -16 or -32, marked or not
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        stray = stray_byte(path.name, error, error.encoding)
        raise InputError(stray, tr("Save the file as UTF-8, or export it again.")) from None
    if not (text := text.lstrip("\ufeff").rstrip("\x1a\0")).strip():
        raise InputError(tr("{file} is empty.", file=path.name))
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        why = tr("the fault is at line {n}, character {at}", n=error.lineno, at=error.colno)
        if not text[error.pos :].strip():
            why = tr("its end is missing")
    except RecursionError:
        why = tr("it is nested too deeply")
    except ValueError:
        why = tr("a number in it is far too long")
    raise InputError(
        tr("{file} is not JSON: {why}.", file=path.name, why=why),
        tr("Look for a missing or stray comma, bracket or quotation mark, or export it again."),
    )


def _unusable(path: Path, key: str, among: dict[str, Any], expected: str) -> InputError:
    message = tr("{file} has no “{key}”.", file=path.name, key=key)
    if key in among:
        value = json.dumps(among[key], ensure_ascii=False)[:60]
        message = tr("In {file}, “{key}” is {value}.", file=path.name, key=key, value=value)
    return InputError(message, tr("It must be {expected}.", expected=expected))


def _expected(wanted: Any) -> str:
    if get_origin(wanted) is Literal:
        return tr("one of {values}", values=", ".join(map(json.dumps, get_args(wanted))))
    return {
        str: tr("text in quotation marks"),
        int: tr("a whole number, with no quotation marks or decimal point"),
        float: tr("a number, with no quotation marks"),
        bool: tr("true or false, with no quotation marks"),
    }.get(wanted, tr("a list of texts, in square brackets"))


def _fits(value: object, wanted: Any) -> bool:
    parts = get_args(wanted)
    if get_origin(wanted) is Literal:
        return any(value == part and type(value) is type(part) for part in parts)
    if get_origin(wanted) is tuple:
        return isinstance(value, list) and all(_fits(item, parts[0]) for item in value)
    return type(value) is wanted or (wanted is float and type(value) is int)
