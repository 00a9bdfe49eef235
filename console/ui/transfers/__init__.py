"""The Transfers pane, and asking for and answering transfers."""
