"""`dataclass`, with its work put off until a class is first used.

It compiles six methods for each class. For the many that a start only imports, that took a fifth
of the time until the window was painted.
"""

import dataclasses
import threading
from typing import TYPE_CHECKING, Any

_BUILDING = threading.RLock()


class _Unbuilt:
    """Stands in for a class's table of fields, which all of `dataclasses` begins by reading."""

    def __init__(self, cls: type[Any], options: dict[str, bool]) -> None:
        self._cls = cls
        self._options = options
        self._is_built = False

    def __get__(self, instance: object, owner: type) -> object:
        self.build()
        return vars(self._cls)["__dataclass_fields__"]

    def build(self) -> None:
        cls = self._cls
        with _BUILDING:
            if not self._is_built:
                cls.__doc__ = cls.__doc__ or cls.__name__  # or one is worked out, slowly
                dataclasses.dataclass(cls, init=False, **self._options)
                # From a subclass, so that no other thread ever finds `cls` without an __init__.
                heir: Any = type(cls.__name__, (cls,), {"__doc__": cls.__doc__})
                is_frozen = self._options.get("frozen", False)
                dataclasses.dataclass(heir, eq=False, repr=False, frozen=is_frozen)
                cls.__init__, self._is_built = heir.__init__, True


def _put_off(cls: type[Any], options: dict[str, bool]) -> type:
    unbuilt = _Unbuilt(cls, options)

    def build_first(self: object, /, *arguments: object, **fields: object) -> None:
        unbuilt.build()
        cls.__init__(self, *arguments, **fields)

    cls.__init__, cls.__dataclass_fields__ = build_first, unbuilt
    return cls


if TYPE_CHECKING:
    from dataclasses import dataclass as dataclass
else:

    def dataclass(cls: type | None = None, /, **options: bool) -> Any:
        return _put_off(cls, options) if cls else lambda cls: _put_off(cls, options)
