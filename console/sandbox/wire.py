"""The practice registry's own reading and writing of XML."""

from collections.abc import Callable, Iterable
from dataclasses import field
from datetime import UTC, datetime
from typing import Any, TypeAlias

from lxml import etree
from lxml.builder import ElementMaker

from console.records import dataclass

Element: TypeAlias = etree._Element

EPP_URI = "urn:ietf:params:xml:ns:epp-1.0"
OBJECT_URIS = {kind: f"urn:ietf:params:xml:ns:{kind}-1.0" for kind in ("domain", "host", "contact")}

_RESULT_TEXTS = {
    1000: "Command completed successfully",
    1001: "Command completed successfully; action pending",
    1300: "Command completed successfully; no messages",
    1301: "Command completed successfully; ack to dequeue",
    1500: "Command completed successfully; ending session",
    2000: "Unknown command",
    2001: "Command syntax error",
    2002: "Command use error",
    2003: "Required parameter missing",
    2004: "Parameter value range error",
    2005: "Parameter value syntax error",
    2100: "Unimplemented protocol version",
    2101: "Unimplemented command",
    2102: "Unimplemented option",
    2103: "Unimplemented extension",
    2106: "Object is not eligible for transfer",
    2200: "Authentication error",
    2201: "Authorization error",
    2202: "Invalid authorization information",
    2300: "Object pending transfer",
    2301: "Object not pending transfer",
    2302: "Object exists",
    2303: "Object does not exist",
    2304: "Object status prohibits operation",
    2305: "Object association prohibits operation",
    2306: "Parameter value policy error",
    2307: "Unimplemented object service",
    2400: "Command failed",
    2501: "Authentication error; server closing connection",
}


class Writer:
    """`writer.name(...)` makes an element; children that are None are left out."""

    def __init__(self, uri: str, prefix: str | None) -> None:
        self._maker = ElementMaker(namespace=uri, nsmap={prefix: uri})

    def __call__(self, tag: str, /, *children: Any, **attributes: str | None) -> Element:
        given = {key: value for key, value in attributes.items() if value is not None}
        return self._maker(tag, *(child for child in children if child is not None), given)

    def __getattr__(self, tag: str) -> Callable[..., Element]:
        return lambda *children, **attributes: self(tag, *children, **attributes)

    def maybe(self, tag: str, value: str | None) -> Element | None:
        return self(tag, value) if value else None


EPP = Writer(EPP_URI, None)
WRITERS = {kind: Writer(uri, kind) for kind, uri in OBJECT_URIS.items()}


class Refusal(Exception):
    def __init__(self, code: int, reason: str, culprit: Element | None = None) -> None:
        super().__init__(reason)
        self.code = code
        self.reason = reason
        self.culprit = culprit


@dataclass
class Outcome:
    code: int = 1000
    data: Element | None = None
    extensions: list[Element] = field(default_factory=list)
    queue: Element | None = None
    details: list[Element] = field(default_factory=list)
    roid: str | None = None  # of a new object, which only the 2001 dialect tells

    @classmethod
    def of(cls, refusal: Refusal) -> "Outcome":
        culprit = refusal.culprit
        echo = EPP.undef()
        if culprit is not None and not len(culprit):
            echo = etree.Element(culprit.tag, dict(culprit.attrib), nsmap=culprit.nsmap)
            echo.text = culprit.text
        return cls(
            refusal.code, details=[EPP.extValue(EPP.value(echo), EPP.reason(refusal.reason))]
        )


def response(outcome: Outcome, client_trid: str | None, server_trid: str) -> Element:
    return EPP.epp(
        EPP.response(
            EPP.result(
                EPP.msg(_RESULT_TEXTS[outcome.code]), *outcome.details, code=str(outcome.code)
            ),
            outcome.queue,
            None if outcome.data is None else EPP.resData(outcome.data),
            EPP.extension(*outcome.extensions) if outcome.extensions else None,
            transaction_ids("trID", EPP, client_trid, server_trid),
        )
    )


def transaction_ids(tag: str, writer: Writer, client_trid: str | None, server_trid: str) -> Element:
    return writer(tag, EPP.maybe("clTRID", client_trid), EPP.svTRID(server_trid))


def stamp(seconds: float | None) -> str | None:
    if seconds is None:
        return None
    return datetime.fromtimestamp(seconds, UTC).strftime("%Y-%m-%dT%H:%M:%S.0Z")


def local_name(element: Element) -> str:
    return etree.QName(element).localname


def namespace(element: Element) -> str:
    return etree.QName(element).namespace or ""


def every(parent: Element | None, path: str) -> list[Element]:
    """The elements at a path of local names. The schema has vouched for their namespaces."""
    return [] if parent is None else parent.findall("{*}" + path.replace("/", "/{*}"))


def one(parent: Element | None, path: str) -> Element | None:
    return next(iter(every(parent, path)), None)


def token(element: Element | None) -> str:
    return "" if element is None else " ".join((element.text or "").split())


def attribute(element: Element | None, name: str, default: str = "") -> str:
    return default if element is None else element.get(name, default).strip()


def as_text(elements: Iterable[Element]) -> list[str]:
    return [etree.tostring(element, encoding="unicode") for element in elements]
