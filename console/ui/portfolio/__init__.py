"""Importing, exporting and annotating the list of domains."""
