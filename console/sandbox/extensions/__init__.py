"""The extensions that the practice registry serves: a module each, listed in `table.py`."""
