"""The command line: a thin shell over workflows. It never imports Qt."""
