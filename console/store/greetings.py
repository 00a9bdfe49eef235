"""Each registry's latest greeting, so that what it offers is known offline too."""

from datetime import datetime, timedelta

from console.epp.greeting import Greeting
from console.epp.masking import Masked
from console.epp.reply import read_reply
from console.records import dataclass
from console.store.database import Database, replacing_on, to_moment


@dataclass(frozen=True)
class ReceivedGreeting:
    greeting: Greeting
    received: datetime

    @property
    def clock_skew(self) -> timedelta:
        """How far the registry's clock is ahead of ours."""
        return (self.greeting.time or self.received) - self.received


class Greetings:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def latest(self) -> ReceivedGreeting | None:
        row = self._database.row("SELECT * FROM greetings WHERE profile_id = ?", self._profile_id)
        reply = read_reply(Masked(row["frame"], ())) if row else None
        if not isinstance(reply, Greeting):
            return None
        return ReceivedGreeting(reply, to_moment(row["received"]))

    def save(self, frame: str, received: datetime) -> None:
        self._database.write(
            "INSERT INTO greetings VALUES (?, ?, ?) "
            + replacing_on("profile_id", "frame received"),
            self._profile_id,
            frame,
            received.timestamp(),
        )
