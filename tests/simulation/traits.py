"""What a seed's world is like. Each has only some faults, so that none drowns out the others."""

import random

# How often each is part of a world.
_TRAITS = {
    # The wire, and what becomes of a command
    "delays": 0.4,
    "cuts": 0.6,
    "falls silent": 0.25,
    "applies late": 0.45,
    "errs": 0.35,
    "says farewell": 0.25,
    "throttles": 0.25,
    "hangs up when throttling": 0.5,
    "refuses queries": 0.2,
    "quotes commands": 0.2,
    # The registry's ways
    "reuses ids": 0.5,
    "repeats messages": 0.4,
    "auto-renews": 0.3,
    "tells grace periods": 0.5,
    "ignores the quoted expiry": 0.2,
    "refuses transfer queries": 0.4,
    "hides others' domains": 0.3,
    "transfers at once": 0.3,
    "deletes at once": 0.5,
    "hides codes": 0.4,
    "omits the sponsor": 0.12,
    "has a wrong clock": 0.3,
    # Money
    "tells prices": 0.65,
    "demands the fee": 0.5,
    "raises prices": 0.3,
    "cannot price one name": 0.3,
    "runs out of money": 0.15,
    # The consoles
    "crashes": 0.55,
    "two connections": 0.15,
    "pipelines": 0.15,
}


def dice(seed, *purpose):
    """Dice of its own for each purpose: one more query then leaves the rest of a story alone."""
    return random.Random(repr((seed, *purpose)))


def traits_of(seed):
    return [name for name, share in _TRAITS.items() if dice(seed, name).random() < share]
