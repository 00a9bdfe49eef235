"""Login security (RFC 8807)."""
