"""Each extension in the window: its actions, its forms, and its parts of other forms."""
