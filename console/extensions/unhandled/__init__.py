"""Unhandled namespaces (RFC 9038)."""
