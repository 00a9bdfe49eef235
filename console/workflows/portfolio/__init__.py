"""Lists of domains, from files and into files."""
