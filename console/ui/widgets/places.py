"""Where in the window something is."""

from console.epp.namespaces import Kind
from console.records import dataclass


@dataclass(frozen=True)
class Place:
    pane: str  # an object's pane is named after its kind
    view: str = ""
    key: object = None  # of the row to select

    @classmethod
    def of(cls, kind: Kind, name: str) -> "Place":
        return cls(kind.value, key=name)
