"""The simulated registry's message queue, and the awkward things that it says."""

from dataclasses import dataclass

from tests.simulation.frames import DOMAIN, Reply, element, stamp, tags

_OWN = "urn:example:simulated-notice"


@dataclass(eq=False)
class Message:
    words: str
    data: str = ""
    secret: str = ""
    id: str = ""
    queued: str = ""

    def pieces(self):
        """All of it but the secret."""
        parts = self.data.split(self.secret) if self.secret else [self.data]
        return [self.queued, self.words, *parts]


def compose(dice, name):
    n, secret = dice.randrange(10**6), f"Mc{dice.getrandbits(48):012x}"
    code = tags(name=name, roid="D1-SIM", clID="rival", authInfo=tags(pw=secret))
    entries = f'<entry name="domain">{name}</entry><entry name="token">{secret}</entry>'
    return dice.choice(
        [
            Message(f"Notice {n}: the office is closed on Friday"),
            Message(f"Notice {n}: fees &amp; terms change for „{name}“ &lt;soon&gt;"),
            Message(f"<![CDATA[Notice {n}: an empty <authInfo> ends in May. Mind {name}.]]>"),
            Message(f"<![CDATA[Notice {n}: close each <domain:pw> tag]]> or lose {name}"),
            Message(f"Notice {n}: page one&#12;page two"),
            Message(f"Notice {n}: see below", element(_OWN, "note", "<p>" * 300, "</p>" * 300)),
            Message(f"Notice {n}: a code", element(DOMAIN, "infData", code), secret),
            Message(f"Notice {n}: a token", element(_OWN, "note", entries), secret),
            Message(f"Notice {n}: a key", element(_OWN, "note", tags(password=secret)), secret),
        ]
    )


class Queue:
    def __init__(self, reuses_ids):
        self.waiting = []
        self.acknowledged = []
        self._reuses_ids = reuses_ids
        self._latest = 0

    def add(self, message, now):
        self._latest = max(now, self._latest + 1)  # the date alone tells a repeat from its twin
        message.queued = stamp(self._latest)
        message.id = str(1 if self._reuses_ids else len(self.waiting + self.acknowledged) + 1)
        self.waiting.append(message)

    def show(self):
        if not self.waiting:
            return Reply(1300)
        head = self.waiting[0]
        return Reply(
            1301, head.data, queue=self._tag(head, tags(qDate=head.queued, msg=head.words))
        )

    def acknowledge(self, message_id):
        if not self.waiting or self.waiting[0].id != message_id:
            return Reply(2303)
        self.acknowledged.append(self.waiting.pop(0))
        return Reply(1000, queue=self._tag(self.acknowledged[-1]) if self.waiting else "")

    def _tag(self, message, content=""):
        return f'<msgQ count="{len(self.waiting)}" id="{message.id}">{content}</msgQ>'
