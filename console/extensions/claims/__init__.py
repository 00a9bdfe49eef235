"""Trademark claims (RFC 8334)."""
