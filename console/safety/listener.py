"""How workflows tell a window that something happened. Called on the background thread."""

import logging

from console.errors import ConsoleError


class Listener:
    """Hears nothing: the command line needs no more."""

    def changed(self) -> None:
        """The store, or the state of a connection."""

    def migrating(self, done: float) -> None:
        """The store is being upgraded, on the thread that opens it. `done` runs up to 1."""

    def news(self, profile_name: str, text: str) -> None:
        """Worth a notification: a new message, or a queue that has grown."""

    def settled(self, text: str) -> None:
        """How a command ended that was in doubt."""

    def job_ended(self, text: str, is_well: bool) -> None:
        """One that ran in the background."""

    def fault(self, error: BaseException) -> None:
        """A bug, in work that nobody is waiting for."""
        logging.getLogger(__name__).error("Background work failed", exc_info=error)

    def problem(self, error: ConsoleError) -> None:
        """In work that nobody is waiting for."""
