"""Keeping Python's garbage collector out of the way, once the program stands.

What exists by then lives to the end, so it is frozen and never walked again.
"""

import gc


def collect_seldom() -> None:
    """For commands. By default, collecting takes a tenth of the time of a fast job."""
    _collect(50_000, 10, 10)


def collect_in_small_steps() -> None:
    """For the window, which stands still during each."""
    _collect(1500, 2, 500)


def _collect(*thresholds: int) -> None:
    gc.freeze()
    gc.set_threshold(*thresholds)
    gc.enable()
