"""Allocation tokens (RFC 8495)."""
