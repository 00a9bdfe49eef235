"""What the whole window shares: the account in front, the selection, the background thread."""
