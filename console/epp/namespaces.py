"""The namespaces of RFC 5730-5733, and the three kinds of object."""

from enum import StrEnum

EPP = "urn:ietf:params:xml:ns:epp-1.0"


class Kind(StrEnum):
    DOMAIN = "domain"
    HOST = "host"
    CONTACT = "contact"

    @property
    def namespace(self) -> str:
        return f"urn:ietf:params:xml:ns:{self}-1.0"

    @property
    def key(self) -> str:
        """The element that names an object of this kind."""
        return "id" if self is Kind.CONTACT else "name"


KIND_OF_NAMESPACE = {kind.namespace: kind for kind in Kind}

DRAFT_EPP = "urn:iana:xml:ns:epp"
STANDARD_OF_DRAFT = {DRAFT_EPP: EPP} | {f"urn:iana:xml:ns:{kind}": kind.namespace for kind in Kind}


def standard_uri(announced: str) -> str:
    """A greeting's URI as we know it. Some servers follow it with the name of its schema file."""
    uri = announced.split()[0]
    return STANDARD_OF_DRAFT.get(uri, uri)


def split_tag(tag: object) -> tuple[str, str]:
    """An lxml tag as (namespace, local name)."""
    namespace, _, name = str(tag).rpartition("}")
    return namespace[1:], name
