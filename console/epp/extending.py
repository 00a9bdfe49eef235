"""What an extension may declare in its `wire.py`, and how the protocol finds it."""

import functools
from collections.abc import Callable, Collection, Mapping
from dataclasses import field
from typing import Any, ClassVar

from console.epp.command import Command, CommandExtension
from console.epp.login import Login
from console.epp.namespaces import Kind
from console.epp.national.effects import EFFECTS
from console.epp.prices import Pricing
from console.epp.reader import Reader
from console.epp.response import ExtensionData, Response
from console.extension_loader import declared
from console.records import dataclass

_BASE_VERBS = (
    *("greeting", "hello", "login", "change-password", "logout"),
    *("check", "info", "create", "update", "renew", "delete", *EFFECTS),
)
Settings = Mapping[str, Any]  # those of a profile that belong to extensions
PlainField = Callable[[str], object]  # str, read_count or read_time


@dataclass(frozen=True)
class Verb:
    """A command of an extension's own. All so far act on a domain."""

    kind: ClassVar[Kind] = Kind.DOMAIN
    wording: str  # with a blank for {name}
    # From the command's body and the domain's info (None if it is gone); None if it cannot be told.
    took_effect: Callable[[Reader, Response | None], bool | None]
    billable: bool = False
    deletes: bool = False


@dataclass(frozen=True)
class Setting:
    """A profile's setting that an extension owns. Its key is stored, so it never changes."""

    key: str
    default: Any
    title: str = ""  # none: it has no field in the profile's form
    options: Mapping[str, str] | None = None
    placeholder: str = ""
    explanation: str = ""
    check: Callable[[Any], None] = lambda value: None  # raises InputError
    is_personal: bool = False  # left out of an exported profile

    def of(self, settings: Settings) -> Any:
        return settings.get(self.key, self.default)


@dataclass(frozen=True)
class Extension:
    uris: tuple[str, ...]  # a login asks for those that the greeting offers
    readers: Mapping[str, Callable[[Reader], ExtensionData]] = field(default_factory=dict)
    also_reads: tuple[str, ...] = ()  # other namespaces in which `readers` apply
    # Elements of a domain's info that its readers take as they stand, whatever their value.
    plain_fields: Mapping[str, PlainField] = field(default_factory=dict)
    verbs: Mapping[str, Verb] = field(default_factory=dict)
    # For each thing that its element in a create or update asked for, whether the info shows it.
    evidence: Callable[[Reader, Response], dict[str, bool]] = lambda sent, info: {}
    are_versions: bool = False  # of one thing, newest first: a login asks for one of `uris`
    verb_of_update: Callable[[Reader], str | None] = lambda sent: None  # if it is no plain update
    # What it adds to a command unasked, given the profile's settings.
    add_to: Callable[[Command[object], Settings], CommandExtension | None] | None = None
    checks_one_ending: bool = False  # the names of one check must share their ending
    templates: tuple[Command[object], ...] = ()
    settings: tuple[Setting, ...] = ()
    pinned_version: Callable[[Settings], str | None] = lambda settings: None  # whatever is offered
    carry_long_passwords: Callable[[Login], Login] | None = None
    pricing: Pricing | None = None


def extensions(wanted_by: Collection[str] | None = None) -> list[Extension]:
    return declared("wire", "EXTENSION", wanted_by)


def live_extensions(services: Collection[str]) -> list[Extension]:
    return [item for item in extensions(services) if any(uri in services for uri in item.uris)]


@functools.lru_cache(maxsize=256)
def extension_of(namespace: str) -> Extension | None:
    candidates = extensions([namespace])
    return next((item for item in candidates if namespace in (*item.uris, *item.also_reads)), None)


@functools.lru_cache(maxsize=256)
def extension_verb(name: str) -> Verb | None:
    if name in _BASE_VERBS or name.startswith(("transfer-", "poll-")):
        return None
    return next((item.verbs[name] for item in extensions() if name in item.verbs), None)


def extension_settings() -> list[Setting]:
    return [setting for item in extensions() for setting in item.settings]
