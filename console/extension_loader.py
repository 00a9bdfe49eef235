"""Finding the parts of extensions, each when it is first needed. No layer imports one by name."""

import functools
import importlib
import importlib.util
import tomllib
from collections.abc import Collection
from typing import Any, Literal

from console.paths import bundled

Part = Literal["wire", "workflows", "actions", "forms", "practice"]


def declared(part: Part, name: str, wanted_by: Collection[str] | None = None) -> list[Any]:
    """What each extension's `part` declares under `name`, in the table's order.

    With `wanted_by`, only those that one of these namespaces or settings calls for are loaded.
    """
    folders = (
        folder
        for folder, starts in _table().items()
        if wanted_by is None or not starts or any(word.startswith(starts) for word in wanted_by)
    )
    modules = (_load(folder, part) for folder in folders)
    return [getattr(module, name) for module in modules if hasattr(module, name)]


@functools.cache
def _table() -> dict[str, tuple[str, ...]]:
    lines = tomllib.loads(bundled("resources", "extensions.toml").read_text("utf-8"))
    return {folder: tuple(starts) for folder, starts in lines.items()}


@functools.cache
def _load(folder: str, part: Part) -> object:
    name = f"console.extensions.{folder}.{part}"
    return importlib.import_module(name) if importlib.util.find_spec(name) else None
