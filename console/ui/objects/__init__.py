"""Actions on the selected object, whatever its kind."""
