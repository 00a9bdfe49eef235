"""What each action does, top to bottom: read, ask, confirm, work, report."""
