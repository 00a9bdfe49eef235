"""The Registry pane."""
