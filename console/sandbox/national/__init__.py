"""Country-code registries for practice. None of this reads a description."""
