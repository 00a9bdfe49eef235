"""Format 2: search."""

PARTS = ()
