"""What an extension module declares."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from console.epp.command import Command, CommandExtension
from console.epp.namespaces import Kind
from console.epp.reader import Reader
from console.epp.response import ExtensionData, Response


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
class Extension:
    uris: tuple[str, ...]  # a login asks for those that the greeting offers
    readers: Mapping[str, Callable[[Reader], ExtensionData]] = field(default_factory=dict)
    also_reads: tuple[str, ...] = ()  # other namespaces in which `readers` apply
    verbs: Mapping[str, Verb] = field(default_factory=dict)
    # For each thing that its element in a create or update asked for, whether the info shows it.
    evidence: Callable[[Reader, Response], dict[str, bool]] = lambda sent, info: {}
    are_versions: bool = False  # of one thing, newest first: a login asks for one of `uris`
    verb_of_update: Callable[[Reader], str | None] = lambda sent: None  # if it is no plain update
    # What it adds to a command unasked, given the profile's settings.
    add_to: Callable[[Command[object], Mapping[str, Any]], CommandExtension | None] | None = None
    checks_one_ending: bool = False  # the names of one check must share their ending
    templates: tuple[Command[object], ...] = ()
