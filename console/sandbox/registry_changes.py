"""A change by the registry itself, told as the domain before and after."""

from console.sandbox.extending import practised
from console.sandbox.records import DomainRecord
from console.sandbox.state import State
from console.sandbox.statuses import history_elements, identity_elements
from console.sandbox.wire import WRITERS, as_text


def toggle_hold(state: State, domain: DomainRecord) -> None:
    now, server_trid = state.now(), state.new_roid("hold")
    reason = "Dispute ended" if "serverHold" in domain.statuses else "Dispute under way"
    for moment in ("before", "after"):
        if moment == "after" and domain.statuses.pop("serverHold", None) is None:
            domain.statuses["serverHold"] = reason
        info = WRITERS["domain"].infData(
            *identity_elements(state, domain), *history_elements(domain)
        )
        notices = (item.change_notice(now, moment, server_trid, reason) for item in practised())
        data, *extensions = as_text([info, *(part for notice in notices for part in notice)])
        text = f"The registry changed {domain.name}."
        state.queue_message(domain.sponsor, now, text, data, extensions)
    state.put(domain)
