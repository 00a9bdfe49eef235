"""The Hosts pane and its form."""
