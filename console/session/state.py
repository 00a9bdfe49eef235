"""A session's state, and whose turn it is on the line."""

from contextvars import ContextVar
from enum import Enum, auto

# Set by bulk work, whose commands let every other go ahead.
IN_BACKGROUND = ContextVar("in_background", default=False)


class State(Enum):
    OFFLINE = auto()
    CONNECTING = auto()
    CONNECTED = auto()
    RECONNECTING = auto()
