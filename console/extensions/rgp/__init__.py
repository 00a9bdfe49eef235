"""Grace periods and restores (RFC 3915)."""
