"""The domains that a response names in elements which the console does not know."""

import re
from collections.abc import Iterator

from console.epp.names import to_ascii
from console.epp.national.replies import Described
from console.epp.reader import Node
from console.epp.response import Response
from console.errors import InputError

_SAYS_DOMAIN = re.compile(r"(?:domain|domein|dom)s?(?:name|naam|id|unicode|ace|idn)?|fqdn|dn")
_SAYS_OBJECT = frozenset(("name", "object", "objectname", "objectid", "objname", "key", "target"))
# These have names that look like a domain's, and are not.
_OTHER_THING = re.compile(r"host|nameserver|^ns$|^dns$|contact|postal|registra[nr]|mail|file|test$")


def domains_mentioned(response: Response) -> list[str]:
    """As A-labels, in the order of the frame."""
    parts = (*response.data, *response.extensions)
    details = response.queue.details if response.queue else ()
    nodes = (
        *(part for part in parts if isinstance(part, Node)),
        *(part.node for part in parts if isinstance(part, Described) and not part.is_state),
        *(part for part in details if isinstance(part, Node)),
        *(node for part in parts for node in getattr(part, "unknown", ())),
        *response.unknown,
    )
    texts = dict.fromkeys(_candidates(nodes, may_be_domain=True))
    return list(dict.fromkeys(filter(None, map(_as_domain, texts))))


def _candidates(nodes: tuple[Node, ...], *, may_be_domain: bool) -> Iterator[str]:
    """`may_be_domain` says whether a bare "name" or "object" among `nodes` can be a domain's."""
    labels = list(map(_label, nodes))
    for label, node in zip(labels, nodes, strict=True):
        if label in ("objecttype", "objtype", "type") and _OTHER_THING.search(_plain(node.words())):
            may_be_domain = False
    for label, node in zip(labels, nodes, strict=True):
        vocabulary = re.split("[:/]", node.namespace.rstrip("/"))[-1].lower()
        says_domain = bool(_SAYS_DOMAIN.fullmatch(label))
        kind = _plain(node.attributes.get("type", "")) if label in _SAYS_OBJECT else ""
        is_other = any(map(_OTHER_THING.search, (label, vocabulary, kind)))
        fits = says_domain or (may_be_domain and not is_other)
        for name, value in node.attributes.items():
            if _SAYS_DOMAIN.fullmatch(_plain(name)) or (says_domain and name in ("name", "value")):
                yield value
        if node.text and (says_domain or (fits and label in _SAYS_OBJECT)):
            yield node.text
        yield from _candidates(node.children, may_be_domain=fits or "domain" in label)


def _label(node: Node) -> str:
    """A generic entry is called what its attribute says."""
    label = node.attributes.get("name") or node.attributes.get("key")
    return _plain(label if label and "." not in label else node.name)


def _plain(name: str) -> str:
    return re.sub("[ _-]", "", name.lower())


def _as_domain(text: str) -> str | None:
    try:
        name = to_ascii(text)
    except InputError:
        return None
    return name if name.rpartition(".")[2][0].isalpha() else None  # no address, no amount
