"""Verisign's sub-products."""
