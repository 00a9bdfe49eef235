"""From the text of a frame to a greeting or a response. A schema is never asked."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import cast

from console.epp import contact, domain, host, objects, transfer
from console.epp.document import BeyondLimits, Element, MalformedXml, parse
from console.epp.draft2001.reading import modernise
from console.epp.encoding import decode_reply
from console.epp.extending import extension_of
from console.epp.greeting import Greeting, read_greeting
from console.epp.masking import Masked, mask
from console.epp.namespaces import KIND_OF_NAMESPACE, SETS, Kind
from console.epp.national.edge import as_standard_data
from console.epp.national.replies import Described, as_ordinary, describe_part
from console.epp.reader import Node, Reader
from console.epp.response import ExtensionData, Queue, Response, Unparsed, read_queue, read_result
from console.epp.salvage import Envelope, repaired
from console.epp.sets import read_set
from console.errors import ProtocolError
from console.i18n import tr
from console.registries.catalogue import catalogue
from console.registries.paths import namespace_of

Reply = Greeting | Response
_DataReader = Callable[[Kind, Reader], objects.ObjectData]

_INFO_READERS: dict[Kind, _DataReader] = {
    Kind.DOMAIN: domain.read_domain,
    Kind.HOST: host.read_host,
    Kind.CONTACT: contact.read_contact,
    **dict.fromkeys(SETS, read_set),
}
_DATA_READERS: dict[str, _DataReader] = {
    "infData": lambda kind, data: _INFO_READERS[kind](kind, data),
    "chkData": objects.read_checked,
    "creData": objects.read_created,
    "panData": objects.read_decision,
    "renData": domain.read_renewed,
    "trnData": transfer.read_transfer,
}


def masked_frame(data: bytes, echoes: Iterable[str] = ()) -> Masked:
    return mask(decode_reply(data), echoes)


def read_reply(frame: Masked) -> Reply:
    reply = read_as_sent(frame)
    return as_ordinary(reply) if isinstance(reply, Response) else reply


def read_as_sent(frame: Masked) -> Reply:
    """Where the XML is of no use the envelope is still read, so no message blocks the queue."""
    try:
        return _read_leniently(frame.text)
    except MalformedXml as fault:
        if response := _salvage(Response, frame.text, fault):
            return response
        raise
    except BeyondLimits as fault:
        response = _salvage(Unparsed, frame.text, fault)
        if response and response.is_message:
            return response
        raise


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
    said = queue.child("msg").text() or ""
    data = _read_parts(response, "resData", None, said)
    kind = next((part.kind for part in data if isinstance(part, objects.ObjectInfo)), None)
    return Response(
        results,
        ids.text("clTRID"),
        ids.text("svTRID"),
        _read_queue(queue, said) if queue else None,
        (*data, *objects_displaced),
        (
            *_read_parts(response, "extension", kind, said),
            *(p for p in displaced if p not in objects_displaced),
            *_fields_inside(response, data, kind),
        ),
        response.unread(),
        tuple(response.warnings),
    )


def _fields_inside(response: Reader, data: tuple[object, ...], kind: Kind | None) -> list[object]:
    """Of an object in a registry's own namespace, as if they stood in an extension."""
    if not any(getattr(part, "tree", None) for part in data):
        return []
    mapped = map(as_standard_data, response.child("resData").element)
    inside = (pair[1] for pair in mapped if pair and pair[1] is not None)
    return [_describe(part, kind, "") or Node.of(part) for part in inside]


def _read_queue(queue: Reader, said: str) -> Queue:
    """Some registries put their data inside the message's text."""
    plain, message = read_queue(queue), queue.child("msg")
    parts = list(message.element) if message else []
    if len(parts) != len(plain.details):
        return plain
    both = zip(parts, plain.details, strict=True)
    return replace(plain, details=tuple(_describe(part, None, said) or node for part, node in both))


def _read_parts(response: Reader, holder: str, about: Kind | None, said: str) -> tuple[object, ...]:
    groups = response.children(holder)
    return tuple(_read_part(part, about, said) for group in groups for part in group.children())


def _describe(part: Element, about: Kind | None, said: str) -> Described | None:
    if not (owner := catalogue().owner_of(namespace_of(part))):
        return None
    return describe_part(owner, part, about, said, lambda inner: _read_part(Reader(inner)))


def _read_part(part: Reader, about: Kind | None = None, said: str = "") -> object:
    kind, extension = KIND_OF_NAMESPACE.get(part.namespace), extension_of(part.namespace)
    data: objects.ObjectData | ExtensionData
    if kind and part.name in _DATA_READERS:
        data = _DATA_READERS[part.name](kind, part)
    elif extension and part.name in extension.readers:
        data = extension.readers[part.name](part)
    else:
        node = part.node()
        return _describe(part.element, about, said) or _read_mapped(part.element, node)
    return replace(data, unknown=unread) if (unread := part.unread()) else data


def _read_mapped(part: Element, node: Node) -> object:
    mapped = as_standard_data(part)
    data = _read_part(Reader(mapped[0])) if mapped else node
    is_read = isinstance(data, objects.ObjectData | ExtensionData)
    return replace(cast("objects.ObjectData", data), tree=node) if is_read else node


def _read_leniently(text: str) -> Reply:
    try:
        return _read(parse(text), [])
    except MalformedXml as fault:
        try:
            return _read(parse(repaired(text)), [fault.message])
        except MalformedXml:
            raise fault from None


def _salvage(kind: type[Response], text: str, fault: ProtocolError) -> Response | None:
    envelope = Envelope(text)
    if (result := envelope.result()) is None:
        return None
    ids = envelope.transaction_id("clTRID"), envelope.transaction_id("svTRID")
    return kind((result,), *ids, envelope.queue(), warnings=(fault.message,), partial=True)


def displaced_parts(response: Reader) -> list[Reader]:
    """What would have stood in <resData> or <extension>."""
    return [
        part
        for detail in response.child("result").children("extValue")
        if "not in login services" in (detail.text("reason") or "").lower()
        for part in detail.child("value").children()
    ]
