"""The message queue (RFC 5730 section 2.9.2.3)."""

from console.epp.builder import epp
from console.epp.command import Action
from console.epp.document import Element
from console.records import dataclass


class PollRequest(Action):
    def verb(self) -> Element:
        return epp("poll", op="req")


@dataclass(frozen=True)
class PollAck(Action):
    message_id: str

    def verb(self) -> Element:
        return epp("poll", op="ack", msgID=self.message_id)
