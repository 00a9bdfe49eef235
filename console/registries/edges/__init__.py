"""Registries whose objects are their own: their frames as standard ones, and back."""
