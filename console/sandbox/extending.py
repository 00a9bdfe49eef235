"""What an extension may declare in its `practice.py`."""

import functools
import importlib
from collections.abc import Callable, Mapping
from dataclasses import field
from typing import Any, Protocol

from console.extension_loader import declared
from console.records import dataclass
from console.sandbox.call import Call, Options
from console.sandbox.records import DomainRecord
from console.sandbox.state import State
from console.sandbox.wire import Element, Outcome

Flow = Callable[[Call], Outcome]


class Around(Protocol):
    def __call__(self, call: Call, flow: Flow) -> Outcome:
        """Runs round every command of a session that has the extension. A refusal undoes all."""


def _plainly(call: Call, flow: Flow) -> Outcome:
    return flow(call)


@dataclass(frozen=True)
class Extension:
    uris: tuple[str, ...]
    around: Around = _plainly
    flows: Mapping[str, Flow] = field(default_factory=dict)  # its own commands, by their body's tag
    as_objects: tuple[str, ...] = ()  # those of `uris` that a greeting lists as objects
    in_every_session: bool = False  # its rules also bind clients that do not speak it
    # The password that stands in an extension of a login, given the tag that it stands in for.
    password_in: Callable[[Element, str], str | None] = lambda login, tag: None
    # For the reply to a login, given the client's ID and whether it has just changed its password.
    login_events: Callable[[State, str, bool], list[Element]] = lambda *_: []
    # Adds to a new registry's domain, given its facts in resources/practice.toml.
    seed: Callable[[DomainRecord, Mapping[str, Any]], None] = lambda *_: None
    # For a message on a change that the registry made: "before" or "after", its id and its reason.
    change_notice: Callable[[float, str, str, str], list[Element]] = lambda *_: []


@functools.cache
def practised() -> list[Extension]:
    """A later one runs round the earlier ones."""
    return declared("practice", "EXTENSION")


@dataclass(frozen=True)
class National:
    """A country-code registry. Of the extensions, it keeps DNSSEC at most."""

    uris: tuple[str, ...]
    as_objects: tuple[str, ...]
    around: Around
    seed: Callable[[State], None]  # turns the standard first day into its own
    has_own_objects: bool = False  # and no standard one; its messages stand inside their text
    publishes: bool = False  # what a contact does not withhold
    unannounced: tuple[str, ...] = ()
    # For a command with no <command>. It is given what the session remembers.
    bare: Callable[[Call, list[str]], Outcome] | None = None


def national(options: Options) -> National | None:
    if not options.registry:
        return None
    played: National = importlib.import_module(
        f"console.sandbox.national.{options.registry}"
    ).REGISTRY
    return played
