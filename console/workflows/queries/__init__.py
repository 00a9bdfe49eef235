"""Asking the registry and the store, with nothing changed."""
