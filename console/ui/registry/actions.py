"""The actions that a registry's description brings."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.epp.national.registry import Registry
from console.i18n import tr
from console.registries.model import Command
from console.store.objects import Holding, StoredObject
from console.ui.desk.conditions import Condition, needs_link, needs_writing, on
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec, own_action_key
from console.ui.widgets.basics import literal

if TYPE_CHECKING:
    from console.ui.registry import tasks
else:
    tasks = LazyModule("console.ui.registry.tasks")

ON_SELECTION, ON_ACCOUNT = "extensions", "own-commands"  # their places in the menus


def _lists(desk: Desk) -> object:
    commands = desk.current.features.registry.commands.values() if desk.current else ()
    return any(command.does == "list" for command in commands)


SPECS = {
    "fill-portfolio": Spec(
        tr("Fetch the list of domains"),
        tasks.fetch_list,
        _lists,
        needs_link,
        short=tr("Fetch list"),
    )
}


def own_specs(registry: Registry) -> Iterator[tuple[str, str, Spec]]:
    """Each with its place in the menus, and its key."""
    for command in registry.commands.values():
        key, run = (
            own_action_key(registry, command.key),
            partial(tasks.run_command, key=command.key),
        )
        text, obstacle = (
            literal(f"{command.label}…"),
            needs_link if command.is_query else needs_writing,
        )
        is_here = partial(_is_offered, key, command.key)
        if command.about == "domain":
            yield ON_SELECTION, key, Spec(text, run, _on_domain(is_here, command), obstacle)
        if command.does != "list" and (
            command.about == "account"
            or (command.about == "domain" and command.does in ("take-over", "reinstate"))
        ):
            by_name = partial(run, by_name=True)
            yield ON_ACCOUNT, f"{key}:by-name", Spec(text, by_name, is_here, obstacle)


def _is_offered(action: str, command: str, desk: Desk) -> bool:
    registry = desk.current.features.registry if desk.current else None
    return bool(
        registry and command in registry.commands and own_action_key(registry, command) == action
    )


def _on_domain(is_here: Condition, command: Command) -> Condition:
    def fits(stored: StoredObject) -> bool:
        is_ours = stored.holding is Holding.OURS
        by_effect = {"take-over": not is_ours, "reinstate": True, "ask": True}
        return stored.kind is Kind.DOMAIN and by_effect.get(command.does, is_ours)

    return lambda desk: is_here(desk) and on(StoredObject, fits)(desk)
