"""The Contacts pane and its form."""
