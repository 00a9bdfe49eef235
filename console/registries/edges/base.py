"""What an edge declares. It reshapes one object's element, such as <domain:create>, in place."""

from collections.abc import Callable

from console.records import dataclass
from console.registries.paths import Element

# In the standard form, this part of <extension> has the fields that stand inside the object.
OWN = "own"


@dataclass(frozen=True)
class Edge:
    # Given the object's element and the children of its OWN part.
    outward: Callable[[Element, list[Element]], None] = lambda body, own: None
    # Returns the children for an OWN part.
    inward: Callable[[Element], list[Element]] = lambda body: []


def drop(body: Element, name: str, test: Callable[[Element], object] = lambda part: True) -> None:
    for part in list(body.iter(f"{{*}}{name}")):
        if test(part) and (parent := part.getparent()) is not None:
            parent.remove(part)


def is_blank(part: Element) -> bool:
    return not "".join(map(str, part.itertext())).strip()


def rename(element: Element, name: str) -> None:
    element.tag = f"{str(element.tag).rpartition('}')[0]}}}{name}"
