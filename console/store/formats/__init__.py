"""The store's formats, and the steps from each to the next. A released step never changes."""
