"""From the tables of a TOML file to a description, by the types that the model declares."""

import difflib
import functools
import re
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from types import UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    is_typeddict,
)

from console.i18n import tr
from console.registries.checking import Fault, check
from console.registries.model import STANDARD_NAMESPACES, Condition, Description, Field
from console.registries.paths import Path, stem_of

_PLAIN = {
    str: tr("text in quotation marks"),
    bool: tr("true or false"),
    int: tr("a whole number"),
}


def load(key: str, tables: Mapping[str, Any]) -> Description:
    """Raises Fault."""
    namespaces = _Loader({}).read(
        Mapping[str, tuple[str, ...]], tables.get("namespaces", {}), "namespaces"
    )
    for prefix, uris in namespaces.items():
        is_sound = uris and all(
            re.fullmatch(r"[a-z]+:[\w.:/~+=,;@-]+", uri, re.ASCII) for uri in uris
        )
        if not is_sound or not re.fullmatch(r"[A-Za-z][\w-]*", prefix, re.ASCII):
            raise Fault(f"namespaces.{prefix}", tr("it must give a prefix a URI"))
    named = {prefix: (uri,) for prefix, uri in STANDARD_NAMESPACES.items()} | namespaces
    stems = {prefix: frozenset(map(stem_of, uris)) for prefix, uris in named.items()}
    description: Description = _Loader(stems).read(Description, tables, "", key)
    check(description)
    return description


def corrected(tables: Mapping[str, Any], correction: Mapping[str, Any]) -> dict[str, Any]:
    """Tables are merged, and all else is replaced. `false` in place of a table removes it."""
    merged = dict(tables)
    for key, value in correction.items():
        if isinstance(old := merged.get(key), dict) and isinstance(value, dict):
            merged[key] = corrected(old, value)
        elif isinstance(old, dict) and value is False:
            del merged[key]
        else:
            merged[key] = value
    return merged


@functools.cache
def _hints(model: type) -> dict[str, Any]:
    return get_type_hints(model, include_extras=True)


class _Loader:
    def __init__(self, stems: Mapping[str, frozenset[str]]) -> None:
        self._stems = stems

    def read(self, wanted: Any, given: Any, place: str, key: str = "") -> Any:
        origin, parts = get_origin(wanted), get_args(wanted)
        if origin in (Union, UnionType):  # with None
            return None if given is False else self.read(parts[0], given, place)
        if origin is Annotated:
            return tr(words) if (words := self.read(str, given, place)) else ""
        if origin is Literal:
            if given not in parts:
                options = ", ".join(filter(None, parts))
                raise Fault(place, tr("it must be one of {options}", options=options))
            return given
        if origin is tuple:
            items = given if isinstance(given, list) else [given]
            return tuple(self.read(parts[0], item, place) for item in items)
        if origin is Mapping:
            return self._table(parts[0], parts[1], given, place)
        if wanted is Path:
            return self._path(given, place)
        if wanted is Condition:
            return self._condition(given, place)
        if isinstance(wanted, type) and (is_dataclass(wanted) or is_typeddict(wanted)):
            is_short = wanted is Field and isinstance(given, str)
            return self._model(wanted, {"path": given} if is_short else given, place, key)
        if type(given) is not wanted:
            raise Fault(place, tr("it must be {what}", what=_PLAIN[wanted]))
        return given

    def _table(self, keys: Any, values: Any, given: Any, place: str) -> dict[str, Any]:
        table = {
            self.read(keys, key, f"{place}.{key}"): self.read(values, value, f"{place}.{key}", key)
            for key, value in _as_table(given, place).items()
        }
        return _in_order(table, place) if values is Field else table

    def _model(self, model: type, given: Any, place: str, key: str) -> Any:
        hints, values = _hints(model), {}
        for name, value in _as_table(given, place).items():
            inner = f"{place}.{name}".lstrip(".")
            if name not in hints or name == "key":
                close = difflib.get_close_matches(name, hints.keys() - {"key"}, 1)
                guess = tr("; is “{key}” meant?", key=close[0]) if close else ""
                raise Fault(inner, tr("the format has no such key") + guess)
            values[name] = self.read(hints[name], value, inner)
        values |= {"key": key} if "key" in hints else {}
        if model is Field and "choices" in values:
            values.setdefault("kind", "choice")
        for item in fields(model) if is_dataclass(model) else ():
            if item.default is item.default_factory is MISSING and item.name not in values:
                raise Fault(f"{place}.{item.name}".lstrip("."), tr("it is missing"))
        return model(**values)

    def _path(self, given: Any, place: str) -> Path:
        try:
            return Path.parse(self.read(str, given, place), self._stems)
        except ValueError as error:
            raise Fault(place, str(error)) from None

    def _condition(self, given: Any, place: str) -> Condition:
        if given is True:
            return Condition()
        return Condition(
            {
                key: test
                if isinstance(test, bool | str)
                else self.read(tuple[str, ...], test, f"{place}.{key}")
                for key, test in _as_table(given, place).items()
            }
        )


def _as_table(given: Any, place: str) -> Mapping[str, Any]:
    if not isinstance(given, Mapping):
        raise Fault(place, tr("it must be a table"))
    return given


def _in_order(table: dict[str, Field], place: str) -> dict[str, Field]:
    """A correction's new field would come last, unless it names the one that it follows."""
    keys = list(table)
    for item in table.values():
        if item.after:
            if item.after not in table or item.after == item.key:
                raise Fault(f"{place}.{item.key}.after", tr("it must name another field here"))
            keys.remove(item.key)
            keys.insert(keys.index(item.after) + 1, item.key)
    return {key: table[key] for key in keys}
