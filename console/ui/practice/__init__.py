"""The Practice menu."""
