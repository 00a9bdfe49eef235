"""Times to live (RFC 9803)."""
