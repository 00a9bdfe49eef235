"""Secure transfer codes (RFC 9154)."""
