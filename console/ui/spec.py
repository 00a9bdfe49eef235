"""One entry of the catalogue of actions."""

from collections.abc import Callable
from dataclasses import dataclass

from console.ui import conditions as when
from console.ui.conditions import Condition, Obstacle
from console.ui.desk import Desk
from console.ui.tasks import Task


@dataclass(frozen=True)
class Spec:
    text: str
    run: Callable[[Desk], Task | None]
    offered: Condition = when.has_profile
    obstacle: Obstacle = when.nothing
    shortcut: str = ""
    short: str = ""  # on a button
