"""Verisign's account balance."""
