"""Profiles, their secrets and their connections."""
