"""A module for each extension, and `table.py`, which lists them."""
