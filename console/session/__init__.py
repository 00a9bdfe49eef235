"""Bytes on the wire: TLS, login, keep-alive, the rate limit and the pool of connections."""
