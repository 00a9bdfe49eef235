"""NASK: each name server is the text of an <ns> of its own, which our readers take as it is."""

from console.registries.edges.base import Edge, rename
from console.registries.paths import Element


def _outward(body: Element, own: list[Element]) -> None:
    for group in list(body.iter("{*}ns")):
        for server in group.findall("{*}hostObj"):
            rename(server, "ns")
            group.addprevious(server)
        if not len(group) and (parent := group.getparent()) is not None:
            parent.remove(group)


EDGE = Edge(_outward)
