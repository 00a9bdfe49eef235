"""Planned outages (RFC 9167)."""
