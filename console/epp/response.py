"""The envelope of a response (RFC 5730 section 2.6)."""

from dataclasses import field
from datetime import datetime
from decimal import Decimal
from typing import ClassVar, TypeVar

from console.epp.reader import RARE, Node, Reader, read_count
from console.errors import ProtocolError
from console.i18n import tr
from console.records import dataclass

T = TypeVar("T")

_MESSAGE_FOLLOWS = 1301


@dataclass(frozen=True)
class Result:
    code: int
    message: str | None
    values: tuple[Node, ...] = ()
    reasons: tuple[str, ...] = ()
    means: int | None = None  # today's code, where an older dialect uses `code` otherwise


@dataclass(frozen=True)
class Queue:
    id: str | None
    count: int | None
    text: str | None = None
    queued: datetime | None = None
    details: "tuple[Node | ExtensionData, ...]" = ()  # markup inside the message


@dataclass(frozen=True, kw_only=True)
class ExtensionData:
    """A typed value of an extension. What its methods say, the window shows unasked."""

    type = ""  # as `decode` prints it
    title = ""
    column: ClassVar[str] = ""  # its heading in the list of domains; saved views name it so
    unknown: tuple[Node, ...] = ()
    tree: Node | None = field(default=None, metadata=RARE)  # as sent, if in a registry's own way

    def facts(self) -> list[tuple[str, str]]:
        """Labelled lines for the details of an object or a message, under `title`."""
        return []

    def lasting_facts(self) -> list[tuple[str, str]]:
        """Those that history follows."""
        return self.facts()

    def cell(self) -> str:
        """A word or two under `column`."""
        return ""

    def sentence(self, name: str) -> str | None:
        """What a message with this value says; `name` is that of its object, if it has one."""
        return None

    def domain(self) -> str | None:
        """The domain that such a message is about."""
        return None

    def stages(self) -> tuple[str, ...]:
        """Of a domain's life cycle, by the names of RFC 3915."""
        return ()

    def snapshot(self) -> tuple[str, str | None] | None:
        """Whether a message shows its object "before" or "after" a change, and the change's id."""
        return None

    def credit(self) -> Decimal | None:
        """What the account may still spend."""
        return None

    def login_warning(self) -> str:
        return ""

    def words(self) -> str:
        return " ".join(text for _, text in self.facts())


@dataclass(frozen=True)
class Response:
    """Read from masked text, so it never holds a secret."""

    results: tuple[Result, ...]
    client_trid: str | None = None
    server_trid: str | None = None
    queue: Queue | None = None
    data: tuple[object, ...] = ()  # typed values, and a Node for each unknown one
    extensions: tuple[object, ...] = ()
    unknown: tuple[Node, ...] = ()
    warnings: tuple[str, ...] = ()
    partial: bool = False  # the XML is broken, and only the envelope could be read

    @property
    def code(self) -> int:
        """As RFC 5730 has it."""
        return self.results[0].means or self.results[0].code

    @property
    def sent_code(self) -> int:
        return self.results[0].code

    @property
    def succeeded(self) -> bool:
        return self.code < 2000

    @property
    def is_message(self) -> bool:
        return self.code == _MESSAGE_FOLLOWS or bool(self.queue and self.queue.text)

    def find(self, wanted: type[T]) -> T | None:
        for part in (*self.data, *self.extensions):
            if isinstance(part, wanted):
                return part
        return None

    def extension_data(self) -> list[ExtensionData]:
        return [part for part in (*self.data, *self.extensions) if isinstance(part, ExtensionData)]

    def is_in_stage(self, stage: str) -> bool:
        return any(stage in part.stages() for part in self.extension_data())

    def require(self, wanted: type[T]) -> T:
        if (found := self.find(wanted)) is None:
            raise ProtocolError(
                tr("The registry's reply lacks the data that was asked for."),
                tr("The XML inspector shows what it sent."),
            )
        return found

    def explanation(self) -> str:
        """All that the registry said about the result, in its own words."""
        (first, *others) = self.results
        if self.succeeded and not (others or first.reasons or first.values):
            return first.message or ""
        said = [
            text
            for result in self.results
            for text in (result.message, *result.reasons, *map(Node.words, result.values))
        ]
        if not self.succeeded:
            # Several registries put the real cause in an extension of their own.
            said += [
                part.words() for part in self.extensions if isinstance(part, Node | ExtensionData)
            ]
        return " · ".join(dict.fromkeys(filter(None, said)))


class Unparsed(Response):
    """A message beyond the limits of parsing. Its one warning says which."""


def read_result(result: Reader) -> Result:
    code = read_count(result.attribute("code"))
    if code is None or not 1000 <= code <= 9999:
        raise ProtocolError(tr("The reply has no result code."))
    detailed = result.children("extValue")
    values = [value for parent in (result, *detailed) for value in parent.children("value")]
    return Result(
        code,
        result.text("msg"),
        tuple(node for value in values for node in value.unread()),
        tuple(reason for parent in detailed for reason in parent.texts("reason")),
        read_count(result.attribute("means")),
    )


def read_queue(queue: Reader) -> Queue:
    message = queue.child("msg")
    return Queue(
        queue.attribute("id"),
        read_count(queue.attribute("count")),
        message.text(),
        queue.time("qDate"),
        message.unread(),
    )
