"""The protocol as values. No Qt, no socket, no database."""
