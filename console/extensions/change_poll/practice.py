"""Who changed a domain, and why."""

from console.sandbox.extending import Extension
from console.sandbox.wire import Element, Writer, stamp

_URI = "urn:ietf:params:xml:ns:changePoll-1.0"
_xml = Writer(_URI, "changePoll")


def _notice(now: float, moment: str, server_trid: str, reason: str) -> list[Element]:
    change = _xml.changeData(
        _xml.operation("update"),
        _xml.date(stamp(now)),
        _xml.svTRID(server_trid),
        _xml.who("Registry support"),
        _xml.caseId("case-1", type="udrp"),
        _xml.reason(reason),
        state=moment,
    )
    return [change]


EXTENSION = Extension((_URI,), change_notice=_notice)
