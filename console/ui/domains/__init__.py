"""The Domains pane and its forms."""
