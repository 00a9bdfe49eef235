"""The Spending pane."""
