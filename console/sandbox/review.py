"""Offline review: a command is answered with 1001, and a message tells how it ended."""

from dataclasses import replace

from lxml import etree

from console.sandbox.call import Call, Options, notify
from console.sandbox.dispatch import run_flow
from console.sandbox.records import RECORD_TYPES, Record
from console.sandbox.state import Review, State
from console.sandbox.wire import WRITERS, Outcome, Refusal, as_text, stamp, token, transaction_ids

ALWAYS_REVIEWED = "review"  # a new name that begins like this
_REVIEWED_VERBS = ("create", "update", "renew", "delete")


def run_or_hold(call: Call) -> Outcome:
    kind, verb = call.kind, call.verb
    if not _is_reviewed(call, kind, verb):
        return run_flow(call)
    # Tried first, so that what would be refused is refused at once.
    with call.state.attempt(keep=verb == "create"):
        outcome = run_flow(call)
    record = call.existing(RECORD_TYPES[kind])
    record.statuses[f"pending{verb.title()}"] = ""
    call.state.put(record)
    frame = as_text([call.body.getroottree().getroot()])[0]
    ids = (call.client_id, call.client_trid, call.server_trid)
    call.state.add_review(Review(kind, record.name, verb, *ids, frame, sorted(call.services)))
    return replace(outcome, code=1001) if verb == "create" else Outcome(1001)


def _is_reviewed(call: Call, kind: str, verb: str) -> bool:
    if verb not in _REVIEWED_VERBS:
        return False
    if call.options.draft_2001 and (kind, verb) != ("domain", "create"):
        return False  # the draft has no status for the rest
    if verb == "create" and token(call.name_element()).lower().startswith(ALWAYS_REVIEWED):
        return True
    if not call.state.setting("review_everything"):
        return False
    # pendingUpdate may not stand beside an update lock, so an unlock cannot wait.
    exempt = {"clientUpdateProhibited", "pendingDelete"}  # nor a restore
    return verb != "update" or not exempt & call.existing(RECORD_TYPES[kind]).statuses.keys()


def decide(state: State, options: Options, review_id: int, approve: bool) -> None:
    review = state.reviews()[review_id]
    state.drop_review(review_id)
    record = state.get(RECORD_TYPES[review.kind], review.name)
    assert record is not None, "nothing can remove an object while an action on it is pending"
    del record.statuses[f"pending{review.verb.title()}"]
    state.put(record)
    text = f"The {review.verb} of {review.name} was {'approved' if approve else 'denied'}."
    if review.verb == "create":
        if not approve:
            state.remove(record)
    elif approve:
        try:
            _carry_out(state, options, review)
        except Refusal as refusal:
            approve, text = False, f"The {review.verb} failed after review: {refusal.reason}."
    report(state, record, approve, text, review.client_trid, review.server_trid)


def _carry_out(state: State, options: Options, review: Review) -> None:
    body = etree.fromstring(review.frame)[0][0][0]
    ids = (review.client_trid, review.server_trid)
    with state.attempt():
        services = frozenset(review.services)
        run_flow(Call(state, options, review.client_id, state.now(), body, *ids, services))


def report(
    state: State, record: Record, done: bool, text: str, client_trid: str | None, server_trid: str
) -> None:
    xml, now = WRITERS[record.kind], state.now()
    data = xml.panData(
        xml(record.key, record.name, paResult=str(int(done))),
        transaction_ids("paTRID", xml, client_trid, server_trid),
        xml.paDate(stamp(now)),
    )
    notify(state, record.sponsor, now, text, data)
