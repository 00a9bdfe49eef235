"""Format 2: spending."""

PARTS = ()
