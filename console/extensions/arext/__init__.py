"""AusRegistry's domain commands."""
