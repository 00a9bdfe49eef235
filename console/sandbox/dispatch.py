"""Which flow serves which command."""

from functools import partial

from console.sandbox import checks, contacts, domains, hosts, transfers
from console.sandbox.call import Call
from console.sandbox.extending import Flow, practised
from console.sandbox.records import RECORD_TYPES, ContactRecord, DomainRecord, HostRecord, Record
from console.sandbox.statuses import check_allowed
from console.sandbox.wire import OBJECT_URIS, Outcome, Refusal


def _delete_unused(record_type: type[Record], call: Call) -> Outcome:
    record = call.own(record_type)
    check_allowed(call, record, "delete")
    if call.state.pointing_at(record, "uses", limit=1):
        raise Refusal(2305, f"Domains use this {record.kind}", call.name_element())
    call.state.remove(record)
    return Outcome()


_FLOWS: dict[tuple[str, str], Flow] = {
    **{(kind, "check"): partial(checks.check, record) for kind, record in RECORD_TYPES.items()},
    ("domain", "info"): domains.info,
    ("domain", "create"): domains.create,
    ("domain", "update"): domains.update,
    ("domain", "renew"): domains.renew,
    ("domain", "delete"): domains.delete,
    ("domain", "transfer"): partial(transfers.transfer, DomainRecord),
    ("host", "info"): hosts.info,
    ("host", "create"): hosts.create,
    ("host", "update"): hosts.update,
    ("host", "delete"): partial(_delete_unused, HostRecord),
    ("contact", "info"): contacts.info,
    ("contact", "create"): contacts.create,
    ("contact", "update"): contacts.update,
    ("contact", "delete"): partial(_delete_unused, ContactRecord),
    ("contact", "transfer"): partial(transfers.transfer, ContactRecord),
}
_BY_TAG = {f"{{{OBJECT_URIS[kind]}}}{verb}": flow for (kind, verb), flow in _FLOWS.items()} | {
    tag: flow for extension in practised() for tag, flow in extension.flows.items()
}


def run_flow(call: Call) -> Outcome:
    if (flow := _BY_TAG.get(str(call.body.tag))) is None:
        raise Refusal(2101, f"There is no {call.verb} of this kind")
    for extension in practised():
        is_binding = extension.in_every_session and not call.options.registry
        if is_binding or not call.services.isdisjoint(extension.uris):
            flow = partial(extension.around, flow=flow)
    outcome = flow(call)
    if call.verb == "create":
        outcome.roid = call.existing(RECORD_TYPES[call.kind]).roid
    return outcome
