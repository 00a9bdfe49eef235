"""The namespaces of RFC 5730-5733, and the kinds of object."""

from collections.abc import Callable
from enum import StrEnum
from functools import lru_cache

EPP = "urn:ietf:params:xml:ns:epp-1.0"


class Kind(StrEnum):
    DOMAIN = "domain"
    HOST = "host"
    CONTACT = "contact"
    NSSET = "nsset"
    KEYSET = "keyset"

    @property
    def is_set(self) -> bool:
        """Some registries have these in the place of hosts and DS records."""
        return self in SETS

    @property
    def namespace(self) -> str:
        return f"urn:epp-console:{self}" if self.is_set else f"urn:ietf:params:xml:ns:{self}-1.0"

    @property
    def key(self) -> str:
        """The element that names an object of this kind."""
        return "name" if self in (Kind.DOMAIN, Kind.HOST) else "id"


STANDARD_KINDS = (Kind.DOMAIN, Kind.HOST, Kind.CONTACT)
SETS = (Kind.NSSET, Kind.KEYSET)
KIND_OF_NAMESPACE = {kind.namespace: kind for kind in Kind}

DRAFT_EPP = "urn:iana:xml:ns:epp"
STANDARD_OF_DRAFT = {DRAFT_EPP: EPP} | {
    f"urn:iana:xml:ns:{kind}": kind.namespace for kind in STANDARD_KINDS
}


def standard_uri(announced: str) -> str:
    """A greeting's URI as we know it. Some servers follow it with the name of its schema file."""
    uri = announced.split()[0]
    return STANDARD_OF_DRAFT.get(uri, uri)


def _split_tag(tag: object) -> tuple[str, str]:
    """An lxml tag as (namespace, local name)."""
    namespace, _, name = str(tag).rpartition("}")
    return namespace[1:], name


split_tag: Callable[[object], tuple[str, str]] = lru_cache(maxsize=4096)(_split_tag)
