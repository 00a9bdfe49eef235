"""A registry's description at work: its fields, commands and replies as values."""
