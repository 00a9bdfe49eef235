"""Notices of changes by others (RFC 8590)."""
