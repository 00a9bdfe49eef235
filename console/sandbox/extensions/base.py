"""What an extension module of the practice registry declares."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from console.sandbox.call import Call
from console.sandbox.wire import Outcome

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
