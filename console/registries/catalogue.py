"""Every description, the console's and a user's. Each is read when something calls for it."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from console.errors import InputError
from console.i18n import tr
from console.paths import bundled, home
from console.registries.paths import stem_of
from console.user_files import read_at_most, stray_byte

if TYPE_CHECKING:
    from console.registries.model import Description

FOLDER = "registries"
STANDARD = "standard"  # as a profile's registry: use none, whatever the greeting suggests

_OF_THE_STANDARDS = "urn:ietf:"  # no registry owns these, whatever its description names
_MAX_BYTES = 1024 * 1024
_MOST_REMEMBERED = 1000
_NAMESPACE = re.compile(r"""xmlns(?::[\w.-]{1,64})?\s*=\s*["']([^"'<>\s]{1,200})""")


class Catalogue:
    def __init__(self, users_folder: Path) -> None:
        self._own = {
            path.stem: path.read_text("utf-8")
            for path in sorted(bundled("resources", FOLDER).glob("*.toml"))
        }
        self._files = {path.stem.lower(): path for path in _descriptions_in(users_folder)}
        self._loaded: dict[str, Description | None] = {}
        self._faults: dict[str, InputError] = {}
        self._owners: dict[str, Description | None] = {}

    def every(self) -> list["Description"]:
        return sorted(self._mentioning(""), key=lambda item: item.name.casefold().lstrip("."))

    def faults(self) -> list[InputError]:
        """Of the user's files. Where one is faulty, the console's own still serves for reading."""
        for key in self._files:
            self.find(key)
        return list(self._faults.values())

    def has_file(self, key: str) -> bool:
        return key in self._files

    def find(self, key: str) -> "Description | None":
        if key not in self._loaded:
            self._loaded[key] = self._load(key) if key in self._own | self._files else None
        return self._loaded[key]

    def require_sound(self, key: str) -> None:
        """Before working by it: what a faulty correction says may be what makes a command safe."""
        if key != STANDARD and not self.find(key) and key not in self._faults:
            raise InputError(
                tr("There is no description of a registry called “{key}”.", key=key),
                tr("Put {key}.toml into the folder “registries”, or choose another.", key=key),
            )
        if fault := self._faults.get(key):
            raise InputError(fault.message, fault.advice)

    def require_sound_for(self, uris: Collection[str]) -> None:
        """A faulty file cannot be suggested by a greeting, though it may be meant for it."""
        stems = [stem_of(uri).encode() for uri in uris if not uri.startswith(_OF_THE_STANDARDS)]
        for key, path in self._files.items():
            if not self.find(key) and any(stem in _bytes_of(path) for stem in stems):
                self.require_sound(key)

    def owner_of(self, namespace: str) -> "Description | None":
        if namespace in self._owners:
            return self._owners[namespace]
        stem = stem_of(namespace)
        owners = (item for item in self._mentioning(f'"{stem}') if stem in item.stems)
        owner = next(owners, None) if stem and not stem.startswith(_OF_THE_STANDARDS) else None
        if len(self._owners) < _MOST_REMEMBERED:
            self._owners[namespace] = owner
        return owner

    def owners_in(self, frame: str) -> list["Description"]:
        """By the namespaces that the text declares, so it need not be well-formed."""
        owners = map(self.owner_of, set(_NAMESPACE.findall(frame)))
        return list({owner.key: owner for owner in owners if owner}.values())

    def suggested_by(self, uris: Collection[str], server: str) -> "Description | None":
        owners = [owner for uri in uris if (owner := self.owner_of(uri))]
        named = (
            item
            for item in self._mentioning("server_names")
            if any(name.casefold() in server.casefold() for name in item.server_names)
        )
        return max(owners, key=owners.count) if owners else next(named, None)

    def words_for_status(self, code: str) -> tuple[str, str] | None:
        known = (item.statuses[code] for item in self._mentioning(code) if code in item.statuses)
        return next(((words.label, words.help) for words in known), None)

    def words_for_role(self, role: str) -> str | None:
        return next(
            (item.roles[role] for item in self._mentioning(role) if role in item.roles), None
        )

    def _mentioning(self, text: str) -> Iterator["Description"]:
        """A user's first. A look at the text spares the reading of all the others."""
        own = (key for key in self._own if text in self._own[key] and key not in self._files)
        return filter(None, map(self.find, (*self._files, *own)))

    def _load(self, key: str) -> "Description | None":
        import tomllib

        from console.registries.checking import Fault
        from console.registries.loading import corrected, load

        tables = tomllib.loads(self._own.get(key, ""))
        if path := self._files.get(key):
            advice = tr("Mend or remove it, in {folder}.", folder=path.parent)
            try:
                return load(key, corrected(tables, tomllib.loads(_text_of(path))))
            except InputError as error:
                said = error.message
            except (tomllib.TOMLDecodeError, RecursionError) as error:
                said = tr("{file} is not TOML: {why}.", file=path.name, why=error)
            except Fault as fault:
                said = tr("In {file}, at “{key}”: {why}.", file=path.name, **vars(fault))
            self._faults[key] = InputError(said.replace("?.", "?"), advice)
        return load(key, tables) if tables else None


def _descriptions_in(folder: Path) -> list[Path]:
    try:
        paths = sorted(folder.iterdir())
    except OSError:
        return []
    return [path for path in paths if path.suffix.lower() == ".toml" and path.name[0] not in ".~"]


def _bytes_of(path: Path) -> bytes:
    """For a look at its ASCII, whatever the encoding."""
    try:
        with path.open("rb") as file:
            return file.read(_MAX_BYTES).replace(b"\0", b"")
    except OSError:
        return b""


def _text_of(path: Path) -> str:
    """Windows editors add a byte order mark, or save as UTF-16."""
    import json

    data = read_at_most(path, _MAX_BYTES, tr("{file} is larger than 1 MiB.", file=path.name))
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        raise InputError(stray_byte(path.name, error, error.encoding)) from None
    return re.sub(r"\r\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a\0"))


_current: Catalogue | None = None


def catalogue() -> Catalogue:
    return _current or read_afresh(home())


def read_afresh(data_folder: Path) -> Catalogue:
    global _current
    _current = Catalogue(data_folder / FOLDER)
    return _current
