"""The panes of name-server sets and key sets, and their form."""
