"""Where the store is, and how large."""
