"""Naming a module's functions before it is imported, so that the window opens sooner."""

import importlib
from collections.abc import Callable
from typing import Any


class LazyModule:
    """Stands in for a module whose names are only ever called. The first call imports it."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Callable[..., Any]:
        def call(*arguments: Any, **options: Any) -> Any:
            return getattr(importlib.import_module(self._name), attribute)(*arguments, **options)

        return call
