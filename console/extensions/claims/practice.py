"""A trademark is claimed for every name that begins with "brand"."""

import hashlib
from datetime import UTC, datetime

from console.sandbox.call import Call
from console.sandbox.extending import Extension, Flow
from console.sandbox.wire import Element, Outcome, Refusal, Writer, attribute, one, token

_URI = "urn:ietf:params:xml:ns:launch-1.0"
_xml = Writer(_URI, "launch")


def _is_claimed(name: Element) -> bool:
    return token(name).lower().startswith("brand")


def _answer(name: Element) -> Element:
    key = hashlib.sha256(token(name).encode()).hexdigest()[:16]
    verdict = _xml.name(token(name), exists=str(int(_is_claimed(name))))
    return _xml.cd(verdict, _xml.claimKey(key, validatorID="tmch") if _is_claimed(name) else None)


def _around(call: Call, flow: Flow) -> Outcome:
    if call.kind != "domain" or call.verb not in ("check", "create"):
        return flow(call)
    sent = call.extension(_URI, call.verb)
    if call.verb == "check" and sent is not None and attribute(sent, "type") != "avail":
        return Outcome(extensions=[_xml.chkData(_xml.phase("claims"), *map(_answer, call.body))])
    if call.verb == "create" and _is_claimed(call.name_element()):
        if (expiry := one(sent, "notice/notAfter")) is None:
            raise Refusal(2003, "The claims notice must be accepted", call.name_element())
        expires = datetime.fromisoformat(token(expiry))
        if expires.replace(tzinfo=expires.tzinfo or UTC).timestamp() < call.now:
            raise Refusal(2306, "The claims notice has expired", expiry)
    return flow(call)


EXTENSION = Extension((_URI,), _around)
