"""The practice registry: a real EPP server on loopback.

It shares framing and the schemas with the console, but reads commands and writes replies with code
of its own, so that one mistake cannot hide on both sides.
"""
