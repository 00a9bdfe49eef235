"""AusRegistry's key-value lists."""
