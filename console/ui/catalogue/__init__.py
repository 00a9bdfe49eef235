"""Every action: its label, its shortcut, when it applies and what it does."""
