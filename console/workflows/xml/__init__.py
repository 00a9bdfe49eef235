"""Frames of a user's own."""
