"""The practice registry announces that it puts such data into the result."""

from console.sandbox.extending import Extension

EXTENSION = Extension(("urn:ietf:params:xml:ns:epp:unhandled-namespaces-1.0",))
