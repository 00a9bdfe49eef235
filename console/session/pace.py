"""How soon the next command may leave: by the profile's rate, and by the registry's word."""

import time

_FIRST_PAUSE, _LONGEST_PAUSE = 1.0, 32.0
_FIRST_GAP, _WIDEST_GAP = 0.05, 2.0
_GAP_KEPT = 0.9  # after each command that is let through


class Pace:
    def __init__(self, rate: float) -> None:
        self._least_gap = 1 / rate if rate else 0.0
        self._gap = self._pause = self._next_send = self._slowed_at = 0.0

    @property
    def is_paused(self) -> bool:
        """No command has been let through since the registry last said "slow down"."""
        return self._pause > 0

    def wait(self) -> float:
        return self._next_send - time.monotonic()

    def count_command(self) -> None:
        gap = max(self._least_gap, self._gap)
        self._next_send = max(self._next_send, time.monotonic() + gap)

    def slow_down(self, sent_at: float) -> float | None:
        """The new pause; None if that command had left before the last one was ordered."""
        if sent_at < self._slowed_at:
            return None
        if not self._pause:
            self._gap = min(max(2 * self._gap, 2 * self._least_gap, _FIRST_GAP), _WIDEST_GAP)
        self._pause = min(2 * self._pause or _FIRST_PAUSE, _LONGEST_PAUSE)
        self._slowed_at = time.monotonic()
        self._next_send = self._slowed_at + self._pause
        return self._pause

    def let_through(self, sent_at: float) -> None:
        if sent_at >= self._slowed_at:
            self._pause = 0.0
            self._gap = self._gap * _GAP_KEPT if self._gap > _FIRST_GAP / 10 else 0.0
