"""What the registry does unasked as time passes."""

from console.sandbox import review, transfers
from console.sandbox.call import add_months, notify
from console.sandbox.records import DomainRecord
from console.sandbox.state import State
from console.sandbox.wire import WRITERS, stamp


def catch_up(state: State, now: float) -> None:
    while record := state.next_due(now):
        due = min(record.deadlines())
        transfer = record.transfer or {}
        if "pendingTransfer" in record.statuses and transfer["act_by"] == due:
            transfers.finish(state, record, "serverApproved", due)
            continue
        assert isinstance(record, DomainRecord)
        if deletion := record.deletion:
            state.remove(record)
            ids = (deletion["client_trid"], deletion["server_trid"])
            review.report(state, record, True, "The deleted domain was purged.", *ids)
        else:
            _renew_automatically(state, record, due)


def _renew_automatically(state: State, domain: DomainRecord, when: float) -> None:
    domain.expires = add_months(domain.expires, 12)
    state.put(domain)
    xml = WRITERS["domain"]
    data = xml.renData(xml.name(domain.name), xml.exDate(stamp(domain.expires)))
    notify(state, domain.sponsor, when, "The expired domain was renewed automatically.", data)
