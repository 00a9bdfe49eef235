"""The errors that users are shown. Anything else that is raised is a bug."""


class ConsoleError(Exception):
    """Says what happened and, where there is something to do, what."""

    def __init__(self, message: str, advice: str = "", *, entry_id: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.advice = advice
        self.entry_id = entry_id  # the journal entry with the frames

    def __str__(self) -> str:
        return f"{self.message} {self.advice}".strip()


class InputError(ConsoleError):
    """What the user typed, picked or asked for cannot be used. Nothing was sent."""


class LinkError(ConsoleError):
    """The registry could not be reached, or the connection broke."""


class ProtocolError(LinkError):
    """The other side sent something that is not EPP."""


class StoreError(ConsoleError):
    """The console's own files cannot be read or written."""


class StoreUnreachable(StoreError):
    """The team's database is out of reach, or was so for a time."""
