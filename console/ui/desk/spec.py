"""One entry of the catalogue of actions."""

from collections.abc import Callable

from console.epp.national.registry import Registry
from console.records import dataclass
from console.ui.desk.conditions import Condition, Obstacle, has_profile, nothing
from console.ui.desk.coroutines import Task
from console.ui.desk.desk import Desk


@dataclass(frozen=True)
class Spec:
    text: str
    run: Callable[[Desk], Task | None]
    offered: Condition = has_profile
    obstacle: Obstacle = nothing
    shortcut: str = ""
    short: str = ""  # on a button
    submenu: str = ""  # for an extension's action
    operation: str = ""  # of EPP; a registry's description may say that it has none


def own_action_key(registry: Registry, command: str) -> str:
    return f"{registry.description.key}:{command}"
