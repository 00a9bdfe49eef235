"""Work that follows from a registry's description."""
