"""The XML editor."""
