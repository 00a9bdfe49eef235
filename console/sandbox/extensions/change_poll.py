"""A change by the registry itself, told as the domain before and after."""

from console.sandbox.extensions.base import Extension
from console.sandbox.records import DomainRecord
from console.sandbox.state import State
from console.sandbox.statuses import history_elements, identity_elements
from console.sandbox.wire import WRITERS, Writer, as_text, stamp

_URI = "urn:ietf:params:xml:ns:changePoll-1.0"
_xml = Writer(_URI, "changePoll")

EXTENSION = Extension((_URI, "urn:ietf:params:xml:ns:epp:unhandled-namespaces-1.0"))


def toggle_hold(state: State, domain: DomainRecord) -> None:
    now, server_trid = state.now(), state.new_roid("hold")
    was_held = "serverHold" in domain.statuses
    for moment in ("before", "after"):
        if moment == "after" and domain.statuses.pop("serverHold", None) is None:
            domain.statuses["serverHold"] = "Dispute under way"
        info = WRITERS["domain"].infData(
            *identity_elements(state, domain), *history_elements(domain)
        )
        change = _xml.changeData(
            _xml.operation("update"),
            _xml.date(stamp(now)),
            _xml.svTRID(server_trid),
            _xml.who("Registry support"),
            _xml.caseId("case-1", type="udrp"),
            _xml.reason("Dispute ended" if was_held else "Dispute under way"),
            state=moment,
        )
        data, extension = as_text([info, change])
        state.queue_message(
            domain.sponsor, now, f"The registry changed {domain.name}.", data, [extension]
        )
    state.put(domain)
