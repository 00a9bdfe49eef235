"""Profiles: their form, passwords and connecting."""
