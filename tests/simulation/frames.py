"""The simulated registry's reading of commands and writing of replies."""

from dataclasses import dataclass
from datetime import UTC, datetime
from xml.etree import ElementTree
from xml.sax.saxutils import escape

EPP = "urn:ietf:params:xml:ns:epp-1.0"
DOMAIN = "urn:ietf:params:xml:ns:domain-1.0"
FEE = "urn:ietf:params:xml:ns:epp:fee-1.0"
RGP = "urn:ietf:params:xml:ns:rgp-1.0"
PAYMENTS = ("create", "renew", "transfer-request")
CHANGES = (*PAYMENTS, "update", "delete", "poll-ack")
_WORDS = {
    1500: "Goodbye",
    2104: "No funds",
    2201: "Not for you",
    2400: "Something went wrong",
    2502: "Over the limit; wait",
}


@dataclass(eq=False)
class Command:
    text: str
    trid: str | None
    verb: str
    names: list[str]  # or the id of a message
    years: int
    expiry: str | None
    add: tuple[str, ...]
    remove: tuple[str, ...]
    secret: str | None
    fee: float | None  # the price agreed to
    price_asked: tuple[str, int] | None
    # What the books note of it
    order: object = None
    process: object = None
    message: object = None  # that an ack was meant for
    took_effect: bool = False
    undone: bool = False  # a transfer that was rejected, and refunded
    paid: float = 0
    code: int | None = None
    turned_away: bool = False  # the console heard a refusal that the weather made up
    landed: float | None = None

    @property
    def name(self):
        return self.names[0] if self.names else ""

    @property
    def gist(self):
        """The same for two tries of one command."""
        code = self.secret if self.verb == "update" else None
        return self.verb, self.name, self.years, self.expiry, self.add, self.remove, code

    def __str__(self):
        parts = (
            *(self.verb, *self.names, self.verb in PAYMENTS and f"{self.years}y"),
            *(self.expiry and f"from {self.expiry}", self.fee and f"at {self.fee:g}"),
            *(f"+{status}" for status in self.add),
            *(f"-{status}" for status in self.remove),
            self.verb == "update" and self.secret and "code",
            self.verb in CHANGES and f"[{self.trid[-4:]}]",
        )
        return " ".join(filter(None, parts))


def read_command(text):
    root = ElementTree.fromstring(text)
    body = root[0][0] if len(root[0]) else root[0]
    asked = root.find(f".//{{{FEE}}}command")
    fees = [float(fee.text) for fee in root.iter(f"{{{FEE}}}fee")]

    def statuses(side):
        return tuple(status.get("s") for status in body.iterfind(f".//{{*}}{side}/{{*}}status"))

    return Command(
        text,
        root.findtext(".//{*}clTRID"),
        "-".join(filter(None, (body.tag.partition("}")[2], body.get("op")))),
        [name.text for name in body.iter(f"{{{DOMAIN}}}name")]
        or list(filter(None, [body.get("msgID")])),
        int(body.findtext(".//{*}period") or 1),
        body.findtext(".//{*}curExpDate"),
        statuses("add"),
        statuses("rem"),
        body.findtext(".//{*}pw"),
        sum(fees) if fees else None,
        None if asked is None else (asked.get("name"), int(asked.findtext("{*}period") or 1)),
    )


def stamp(seconds):
    return datetime.fromtimestamp(seconds, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def greeting(now, extensions):
    listed = "".join(f"<extURI>{uri}</extURI>" for uri in extensions)
    return (
        f'<epp xmlns="{EPP}"><greeting><svID>Simulated</svID><svDate>{stamp(now)}</svDate>'
        f"<svcMenu><version>1.0</version><lang>en</lang><objURI>{DOMAIN}</objURI>"
        f"{listed and f'<svcExtension>{listed}</svcExtension>'}</svcMenu></greeting></epp>"
    )


@dataclass(frozen=True)
class Reply:
    code: int
    data: str = ""
    extension: str = ""
    queue: str = ""
    quoted: str = ""

    def frame(self, client_trid, server_trid):
        words = _WORDS.get(self.code, "Fine" if self.code < 2000 else "No")
        return (
            f'<epp xmlns="{EPP}"><response><result code="{self.code}">'
            f"<msg>{words}{self.quoted and ' near ' + escape(self.quoted)}</msg></result>"
            f"{self.queue}{tags(resData=self.data, extension=self.extension)}"
            f"<trID>{tags(clTRID=client_trid, svTRID=server_trid)}</trID></response></epp>"
        )


def tags(**contents):
    return "".join(f"<{tag}>{content}</{tag}>" for tag, content in contents.items() if content)


def element(uri, tag, *contents):
    return f'<{tag} xmlns="{uri}">{"".join(contents)}</{tag}>'
