"""The find box, checks and look-ups."""
