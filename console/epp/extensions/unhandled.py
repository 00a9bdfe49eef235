"""Data of a service that the login did not ask for, which arrives in the result (RFC 9038)."""

from console.epp.extensions.base import Extension
from console.epp.reader import Reader

EXTENSION = Extension(("urn:ietf:params:xml:ns:epp:unhandled-namespaces-1.0",))


def displaced_parts(response: Reader) -> list[Reader]:
    """What would have stood in <resData> or <extension>."""
    return [
        part
        for detail in response.child("result").children("extValue")
        if "not in login services" in (detail.text("reason") or "").lower()
        for part in detail.child("value").children()
    ]
