"""Announcing that our transfer codes are strong, short-lived and never stored (RFC 9154)."""

from console.epp.extending import Extension

EXTENSION = Extension(("urn:ietf:params:xml:ns:epp:secure-authinfo-transfer-1.0",))
