"""The practice registry's own translation from and to the dialect of May 2001."""

from collections.abc import Iterator

from lxml import etree

from console.sandbox.wire import EPP_URI as MODERN_EPP_URI
from console.sandbox.wire import (
    OBJECT_URIS,
    Element,
    Refusal,
    Writer,
    every,
    local_name,
    namespace,
    one,
    token,
)

EPP_URI = "urn:iana:xml:ns:epp"
_OLD_URIS = {kind: f"urn:iana:xml:ns:{kind}" for kind in OBJECT_URIS}
_NEW_OF_OLD = {EPP_URI: MODERN_EPP_URI} | {
    _OLD_URIS[kind]: uri for kind, uri in OBJECT_URIS.items()
}
_OLD_WRITERS = {MODERN_EPP_URI: Writer(EPP_URI, None)} | {
    uri: Writer(_OLD_URIS[kind], kind) for kind, uri in OBJECT_URIS.items()
}
_old = _OLD_WRITERS[MODERN_EPP_URI]
_OLD_CODES = {"1001": "1000", "2501": "2200"}  # 2501 meant a timeout then


def from_draft(root: Element) -> Element:
    """Runs before validation, so it must bear any shape."""
    modern = etree.fromstring(etree.tostring(root))
    for element in modern.iter():
        if uri := _NEW_OF_OLD.get(namespace(element)):
            element.tag = f"{{{uri}}}{local_name(element)}"
    for command in every(modern, "command"):
        _move_credentials(command)
        for unspec in every(command, "unspec"):
            unspec.tag = f"{{{MODERN_EPP_URI}}}extension"
        for body in every(command, "*/*"):
            _modernise_body(body)
    return modern


def _move_credentials(command: Element) -> None:
    for credentials in every(command, "creds"):
        if (login := one(command, "login")) is None:
            raise Refusal(2102, "Commands without a session are not served")
        login[:0] = list(credentials)
        command.remove(credentials)
    for service in every(command, "login/svcs/svc"):
        service.text, service.tag = namespace(service), f"{{{MODERN_EPP_URI}}}objURI"


def _modernise_body(body: Element) -> None:
    uri = namespace(body)
    for element in list(body.iter()):
        name = local_name(element)
        if name in ("ns", "authInfo"):
            attributes = {key: value for key, value in element.items() if key == "roid"}
            tag = "hostObj" if name == "ns" else "pw"
            etree.SubElement(element, f"{{{uri}}}{tag}", attributes).text = element.text
            element.text = None
        elif name in ("ascii", "i15d"):
            element.tag = f"{{{uri}}}postalInfo"
            element.set("type", "int" if name == "ascii" else "loc")


def to_draft(root: Element, new_roid: str | None) -> Element:
    body = root[0]
    return _old.epp(
        _greeting(body) if local_name(body) == "greeting" else _response(body, new_roid)
    )


def _greeting(greeting: Element) -> Element:
    services = (_OLD_WRITERS[token(uri)].svc() for uri in every(greeting, "svcMenu/objURI"))
    menu = _old.svcMenu(_old.version("1.0"), _old.lang("en"), *services)
    return _old.greeting(_old.svID(token(greeting[0])), _old.svDate(token(greeting[1])), menu)


def _response(response: Element, new_roid: str | None) -> Element:
    result, queue = response[0], one(response, "msgQ")
    code = result.get("code", "")
    text = ": ".join(map(token, (result[0], *every(result, "extValue/reason"))))
    message_id = None if queue is None else queue.get("id")
    message = _old.msg(token(one(queue, "msg")) or text, id=message_id)
    values = (_old.value(token(item)) for item in every(result, "extValue/value/*") if token(item))
    data = one(response, "resData/*")
    old_data = None if data is None else _data(data, is_notice=code == "1301")
    return _old.response(
        _old.result(message, *values, code=_OLD_CODES.get(code, code)),
        None if queue is None else _old.msgQ(count=queue.get("count")),
        None if old_data is None else _old.resData(old_data),
        _old.unspec(),
        _old.maybe("roid", new_roid or token(one(data, "roid"))),
        *_converted(every(response, "trID")[0]),
    )


def _data(data: Element, *, is_notice: bool) -> Element | None:
    xml, name = _OLD_WRITERS[namespace(data)], local_name(data)
    if name == "chkData":
        names = (item[0] for item in data)
        return xml.chkData(
            *(xml.cd(token(n), x="-" if n.get("avail") == "1" else "+") for n in names)
        )
    if is_notice:
        return xml.transfer(*_converted(data[0])) if name == "trnData" else None
    parts = [
        item
        for part in data
        if name != "creData" or local_name(part) != "crDate"
        for item in _converted(part)
    ]
    if any(part.get("s") == "linked" for part in parts):
        parts = [part for part in parts if part.get("s") != "ok"]
    return xml("creData" if name == "renData" else name, *parts)


def _converted(element: Element) -> Iterator[Element]:
    xml, name = _OLD_WRITERS[namespace(element)], local_name(element)
    attributes = dict(element.items())
    if name == "ns":
        yield from (xml.ns(token(host)) for host in element)
    elif name == "authInfo":
        yield xml.authInfo(element[0].text, type="pw")
    elif name not in ("roid", "disclose"):
        if name == "postalInfo":
            name = "ascii" if attributes.pop("type") == "int" else "i15d"
        if attributes.get("s") == "pendingCreate":
            attributes["s"] = "pendingVerification"
        children = (item for child in element for item in _converted(child))
        yield xml(name, element.text, *children, **attributes)
