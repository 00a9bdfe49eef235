"""Descriptions of registries: their format, and reading them. It knows nothing of EPP's values."""
