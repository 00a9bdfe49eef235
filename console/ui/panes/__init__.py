"""What all panes are made of."""
