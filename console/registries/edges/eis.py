"""The Estonian registry: it makes IDs and codes itself, and has one postal form."""

from console.registries.edges.base import Edge, drop, is_blank
from console.registries.paths import Element, name_of, text_of


def _outward(body: Element, own: list[Element]) -> None:
    if name_of(body) == "create":
        drop(body, "id", lambda part: part.text == "auto")
        drop(body, "authInfo", is_blank)
    for postal in body.iter("{*}postalInfo"):
        postal.attrib.clear()
    confirmed = body if name_of(body) == "delete" else body.find("{*}chg/{*}registrant")
    for part in own:
        if confirmed is not None:
            confirmed.set(name_of(part), text_of(part))


def _inward(body: Element) -> list[Element]:
    for postal in body.iter("{*}postalInfo"):
        postal.set("type", "loc")  # it says "int" of any script
    return []


EDGE = Edge(_outward, _inward)
