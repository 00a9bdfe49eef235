"""EPP Console: manage domains, hosts and contacts at any EPP registry."""

__version__ = "0.1.0"
