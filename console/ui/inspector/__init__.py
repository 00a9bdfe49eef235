"""The XML inspector."""
