"""Contacts, and what is published of them."""
