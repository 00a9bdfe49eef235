"""Keeping Python's garbage collector out of the way."""

import gc

_YOUNGEST = 20_000  # by default it looks after every 700 objects, a tenth of a fast job's time


def collect_seldom() -> None:
    """Once the program stands. What exists by then lives to the end, and is never walked again."""
    gc.freeze()
    gc.set_threshold(_YOUNGEST)
    gc.enable()
