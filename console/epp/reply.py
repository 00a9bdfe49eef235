"""From the text of a frame to a greeting or a response. A schema is never asked."""

import html
import re
from collections.abc import Callable, Iterable
from dataclasses import replace

from console.epp import contact, domain, host, objects, transfer
from console.epp.document import Element, MalformedXml, check_amount_of_markup, parse
from console.epp.draft2001.reading import modernise
from console.epp.encoding import decode_reply
from console.epp.extensions.table import BY_NAMESPACE
from console.epp.extensions.unhandled import displaced_parts
from console.epp.greeting import Greeting, read_greeting
from console.epp.masking import Masked, mask
from console.epp.namespaces import KIND_OF_NAMESPACE, Kind
from console.epp.reader import Reader, read_count
from console.epp.response import ExtensionData, Queue, Response, Result, read_queue, read_result
from console.errors import ProtocolError
from console.i18n import tr

Reply = Greeting | Response
_DataReader = Callable[[Kind, Reader], objects.ObjectData]

_INFO_READERS: dict[Kind, _DataReader] = {
    Kind.DOMAIN: domain.read_domain,
    Kind.HOST: host.read_host,
    Kind.CONTACT: contact.read_contact,
}
_DATA_READERS: dict[str, _DataReader] = {
    "infData": lambda kind, data: _INFO_READERS[kind](kind, data),
    "chkData": objects.read_checked,
    "creData": objects.read_created,
    "panData": objects.read_decision,
    "renData": domain.read_renewed,
    "trnData": transfer.read_transfer,
}
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)")
_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def masked_frame(data: bytes, echoes: Iterable[str] = ()) -> Masked:
    text = decode_reply(data)
    check_amount_of_markup(text)
    return mask(text, echoes)


def read_reply(frame: Masked) -> Reply:
    try:
        return _read(parse(frame.text), [])
    except MalformedXml as fault:
        repaired = _CONTROL_CHARACTER.sub(" ", _BARE_AMPERSAND.sub("&amp;", frame.text))
        try:
            return _read(parse(repaired), [fault.message])
        except MalformedXml:
            return _salvage(frame.text, fault)


def read_stored_response(text: str) -> Response:
    """A response that was masked when it was stored."""
    reply = read_reply(Masked(text, ()))
    if isinstance(reply, Greeting):
        raise ProtocolError(tr("A greeting stands where a response should."))
    return reply


def _read(root: Element, warnings: list[str]) -> Reply:
    document = Reader(modernise(root))
    document.warnings.extend(warnings)
    # AusRegistry also documents a response inside a top-level <extension>.
    for body in (*document.children(), *document.child("extension").children()):
        if body.name == "greeting":
            return read_greeting(body)
        if body.name == "response":
            return _read_response(body)
    raise ProtocolError(tr("The XML is neither an EPP greeting nor an EPP response."))


def _read_response(response: Reader) -> Response:
    displaced = [_read_part(part) for part in displaced_parts(response)]
    objects_displaced = [part for part in displaced if isinstance(part, objects.ObjectData)]
    results = tuple(map(read_result, response.children("result")))
    if not results:
        raise ProtocolError(tr("The reply has no result code."))
    ids, queue = response.child("trID"), response.child("msgQ")
    return Response(
        results,
        ids.text("clTRID"),
        ids.text("svTRID"),
        read_queue(queue) if queue else None,
        (*_read_parts(response, "resData"), *objects_displaced),
        (
            *_read_parts(response, "extension"),
            *(p for p in displaced if p not in objects_displaced),
        ),
        response.unread(),
        tuple(response.warnings),
    )


def _read_parts(response: Reader, holder: str) -> tuple[object, ...]:
    return tuple(
        _read_part(part) for group in response.children(holder) for part in group.children()
    )


def _read_part(part: Reader) -> object:
    kind, extension = KIND_OF_NAMESPACE.get(part.namespace), BY_NAMESPACE.get(part.namespace)
    data: objects.ObjectData | ExtensionData
    if kind and part.name in _DATA_READERS:
        data = _DATA_READERS[part.name](kind, part)
    elif extension and part.name in extension.readers:
        data = extension.readers[part.name](part)
    else:
        return part.node()
    return replace(data, unknown=unread) if (unread := part.unread()) else data


def _salvage(text: str, fault: MalformedXml) -> Response:
    """The envelope of a broken response, so that a broken message cannot block the queue."""

    def find(tag: str, pattern: str) -> str | None:
        found = re.search(rf"<(?:[\w.-]{{1,64}}:)?{tag}\b{pattern}", text, re.DOTALL)
        return " ".join(html.unescape(found[found.lastindex or 0]).split()) if found else None

    def attribute(tag: str, name: str) -> str | None:
        return find(tag, rf"""[^<>]{{0,500}}?\s{name}\s*=\s*(["'])([^<>]{{0,500}}?)\1""")

    code = read_count(attribute("result", "code"))
    if code is None or not 1000 <= code <= 9999:
        raise fault
    queue = None
    if message_id := attribute("msgQ", "id"):
        words = find("msgQ", r"[^<>]{0,500}>.{0,500}?msg\b[^<>]{0,99}>([^<]*)")
        queue = Queue(message_id, read_count(attribute("msgQ", "count")), words)
    elif message_id := attribute("msg", "id"):  # the 2001 dialect
        words = find("msg", r"[^<>]{0,600}>([^<]*)")
        queue = Queue(message_id, read_count(attribute("msgQ", "count")), words)
    return Response(
        (Result(code, find("msg", r"[^<>]{0,99}>([^<]*)")),),
        find("clTRID", r">([^<]*)<"),
        find("svTRID", r">([^<]*)<"),
        queue,
        warnings=(fault.message,),
        partial=True,
    )
