"""A description as it holds at one server: in the versions that its greeting offers."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import Literal

from console.epp.greeting import Greeting
from console.epp.namespaces import standard_uri
from console.epp.values import Period
from console.records import dataclass
from console.registries.catalogue import STANDARD, catalogue
from console.registries.model import STANDARD_NAMESPACES, Absence, Command, Description, Field
from console.registries.paths import stem_of, version_of

_PLAIN = Description(STANDARD, "")


@dataclass(frozen=True)
class Registry:
    description: Description
    uris: Mapping[str, str]  # by prefix
    live: frozenset[str]  # the prefixes that the server offers

    @classmethod
    def of(
        cls,
        chosen: str,
        greeting: Greeting | None,
        extra: Collection[str] = (),
        skipped: Collection[str] = (),
    ) -> "Registry":
        """`chosen` is a profile's setting; `extra` and `skipped` are its services."""
        listed = (*greeting.object_uris, *greeting.extension_uris) if greeting else ()
        offered = [uri for uri in (*map(standard_uri, listed), *extra) if uri not in skipped]
        description = catalogue().find(chosen) if chosen else None
        if not chosen and greeting:
            description = catalogue().suggested_by(offered, greeting.server or "")
        description = description or _PLAIN
        found = {
            prefix: _version_among(offered, uris) for prefix, uris in description.namespaces.items()
        }
        uris = {prefix: uri or description.namespaces[prefix][0] for prefix, uri in found.items()}
        announced = (prefix for prefix in found if found[prefix])
        live = frozenset((*STANDARD_NAMESPACES, *announced, *description.unannounced))
        return cls(description, STANDARD_NAMESPACES | uris, live)

    @property
    def is_described(self) -> bool:
        return self.description is not _PLAIN

    @property
    def services(self) -> list[str]:
        """For a login: one version of each."""
        own = (prefix for prefix in self.description.namespaces if prefix in self.live)
        unasked = (*self.description.only_read, *self.description.unannounced)
        return [self.uris[prefix] for prefix in own if prefix not in unasked]

    @property
    def replaced(self) -> list[str]:
        """The standard namespaces for which the server offers its own."""
        swaps = self.description.replaces.items()
        return [STANDARD_NAMESPACES[key] for key, own in swaps if self.uris[own] in self.services]

    @cached_property
    def commands(self) -> Mapping[str, Command]:
        commands = self.description.commands.items()
        return {key: command for key, command in commands if command.prefixes <= self.live}

    def fields(self, kind: str, occasion: str) -> tuple[Field, ...]:
        every = self.description.fields_of(kind, occasion)
        live = tuple(item for item in every if not item.path or item.path.prefixes <= self.live)
        return live if any(item.path for item in live) else ()

    def absence(self, operation: str) -> Absence | None:
        """Where the command in its place is no longer offered, the standard one may be back."""
        found = next(
            (item for key, item in self.description.absent.items() if key == operation), None
        )
        if found is None or (found.instead and found.instead not in self.commands):
            return None
        return found if found.while_offered in ("", *self.live) else None

    def periods(self, verb: str) -> tuple[Period, ...] | None:
        """Of "create", "renew" or "transfer". None is any; with an empty list, none is sent."""
        order, usual = self.description.orders.get(verb), self.description.domain.periods
        listed = order.periods if order and order.periods is not None else usual
        return None if listed is None else tuple(map(_period, listed))


def _period(text: str) -> Period:
    unit: Literal["y", "m"] = "y" if text.endswith("y") else "m"
    return Period(int(text[:-1]), unit)


def _version_among(offered: Iterable[str], known: tuple[str, ...]) -> str | None:
    """The newest that is not newer than the described one; failing that, the next after it."""
    stems, described = set(map(stem_of, known)), version_of(known[0])
    versions = sorted((uri for uri in offered if stem_of(uri) in stems), key=version_of)
    older = [uri for uri in versions if version_of(uri) <= described]
    return older[-1] if older else next(iter(versions), None)


NO_DESCRIPTION = Registry(_PLAIN, STANDARD_NAMESPACES, frozenset(STANDARD_NAMESPACES))
