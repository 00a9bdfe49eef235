"""Fees (RFC 8748 and its drafts)."""
