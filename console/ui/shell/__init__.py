"""The frame round the panes: start, menus, sidebar, status bar."""
