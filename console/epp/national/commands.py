"""A registry's own commands: building them, and knowing one in any frame."""

from collections.abc import Iterator
from dataclasses import field

from console.epp.builder import epp
from console.epp.command import Action
from console.epp.document import Element
from console.epp.national.registry import Registry
from console.epp.national.values import read_values, write_values
from console.records import dataclass
from console.registries.catalogue import catalogue
from console.registries.model import Command, Description, Values
from console.registries.paths import namespace_of


@dataclass(frozen=True)
class OwnCommand(Action):
    registry: Registry = field(repr=False)
    described: Command
    name: str = ""  # of the domain, or the number of the case
    values: Values = field(default_factory=dict, repr=False)
    month: str = ""

    def verb(self) -> Element:
        return self.document("")[0][0]

    def document(self, client_trid: str) -> Element:
        root, uris, command = epp("epp"), self.registry.uris, self.described
        body = command.at.reach(root, uris)
        for path, text in ((command.name, self.name), (command.each_month, self.month)):
            if path and text:
                path.write(body, uris, text)
        for path in (*command.fills, *command.marks):
            path.below(command.at).reach(root, uris)
        write_values(command.placed(), self.values, root, uris)
        if command.trid:
            command.trid.write(root, uris, client_trid)
            return root
        if self.extensions:
            if (holder := root[0].find("{*}extension")) is None:
                root[0].append(holder := epp("extension"))
            holder.extend(part.element() for part in self.extensions)
        root[0].append(epp("clTRID", client_trid))
        return root


@dataclass(frozen=True)
class Recognised:
    described: Command
    names: tuple[str, ...]
    values: Values

    def texts(self, kind: str) -> list[str]:
        keys = (key for key, item in self.described.fields.items() if item.kind == kind)
        return [text for key in keys for text in self.values.get(key, ())]


def recognise(root: Element, chosen: Description | None = None) -> Recognised | None:
    """By the profile's description, and by any whose namespace the frame uses."""
    fitting = [
        command
        for description in _descriptions_for(root, chosen)
        for command in description.commands.values()
        if all(path.below(command.at).texts(root) for path in (command.at, *command.marks))
    ]
    if not fitting:
        return None
    # Where a frame fits several, it is taken for a change before a query.
    command = max(fitting, key=lambda item: (not item.is_query, len(item.marks)))
    names = command.name.below(command.at).texts(root) if command.name else ()
    values = read_values(command.placed(), root)
    return Recognised(command, tuple(text for _, text in names), values)


def _descriptions_for(root: Element, chosen: Description | None) -> Iterator[Description]:
    if chosen:
        yield chosen
    for namespace in {namespace_of(element) for element in root.iter()}:
        if (owner := catalogue().owner_of(namespace)) and owner is not chosen:
            yield owner
