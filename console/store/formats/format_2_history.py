"""Format 2: history."""

PARTS = ()
