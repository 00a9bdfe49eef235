"""Between the standard form, in which the console thinks, and a registry's own spelling."""

from console.epp.document import Element
from console.epp.draft2001.reading import modernise
from console.epp.names import to_unicode
from console.epp.namespaces import EPP, KIND_OF_NAMESPACE, Kind
from console.epp.national.registry import Registry
from console.registries.catalogue import catalogue
from console.registries.edges.base import OWN
from console.registries.edges.mapping import own_command, standard_command, standard_data
from console.registries.model import Description
from console.registries.paths import name_of, namespace_of, stem_of


def spelt_for(registry: Registry, root: Element) -> Element:
    description = registry.description
    if description.domain.names_in_unicode:
        for name in root.iter(*(f"{{{Kind.DOMAIN.namespace}}}{n}" for n in ("name", "hostName"))):
            name.text = to_unicode(name.text or "")
    return own_command(description, registry.uris, root) if description.replaces else root


def as_standard(root: Element) -> Element:
    """A command of any dialect or registry. `root` itself, if it is in the standard form."""
    root = modernise(root)
    for part in (root, *root.iterfind("{*}command/*/*")):
        if (owner := _replacer_of(part)) and name_of(part) != OWN:
            return standard_command(owner, root)
    return root


def as_standard_data(part: Element) -> tuple[Element, Element | None] | None:
    """Of a reply's part whose namespace replaces a standard one: it, and the fields inside it."""
    owner = _replacer_of(part)
    return standard_data(owner, part) if owner else None


def _replacer_of(element: Element) -> Description | None:
    namespace = namespace_of(element)
    if namespace == EPP or namespace in KIND_OF_NAMESPACE:
        return None
    owner = catalogue().owner_of(namespace)
    return owner if owner and stem_of(namespace) in owner.standard_of else None
