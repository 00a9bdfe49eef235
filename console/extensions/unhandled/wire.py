"""Data of a service that the login did not ask for, which arrives in the result (RFC 9038)."""

from console.epp.extending import Extension

EXTENSION = Extension(("urn:ietf:params:xml:ns:epp:unhandled-namespaces-1.0",))
