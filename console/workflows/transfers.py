"""Requesting and answering transfers."""

import contextlib
from typing import Literal

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.national.adapting import NotOffered
from console.epp.objects import ObjectInfo
from console.epp.results import Refused
from console.epp.statuses import forbidding_status, status_name
from console.epp.transfer import Transfer
from console.epp.values import AuthInfo, Period
from console.i18n import tr
from console.safety.account import Account
from console.safety.transfer_states import query_transfer
from console.store.listing import Listing
from console.workflows.plans.plan import Plan, Step
from console.workflows.queries.objects import read_if_possible

Answer = Literal["approve", "reject", "cancel"]

_ANSWERS: dict[Answer, tuple[str, str]] = {
    "approve": (tr("Approve the transfer of {name}"), tr("Approved the transfer of {name}")),
    "reject": (tr("Reject the transfer of {name}"), tr("Rejected the transfer of {name}")),
    "cancel": (tr("Cancel the transfer of {name}"), tr("Cancelled the transfer of {name}")),
}


def transfer_obstacle(account: Account, info: ObjectInfo) -> str | None:
    if account.profile.is_us(info.sponsor):
        return tr("It is yours already.")
    if status := forbidding_status("transfer", info.status_codes):
        return tr(
            "Its status forbids a transfer: {status} ({code}).",
            status=status_name(status),
            code=status,
        )
    return None


def plan_request(kind: Kind, name: str, code: str, period: Period | None) -> Plan:
    return Plan(
        tr("Request the transfer of {name}", name=to_unicode(name)),
        tr("Requested the transfer of {name}", name=to_unicode(name)),
        (Step(Transfer(kind, name, "request", AuthInfo(code) if code else None, period)),),
    )


def plan_answer(kind: Kind, name: str, answer: Answer) -> Plan:
    summary, done = (text.format(name=to_unicode(name)) for text in _ANSWERS[answer])
    return Plan(summary, done, (Step(Transfer(kind, name, answer)),))


async def refresh_transfers(account: Account) -> None:
    for row in account.store.transfers.rows(Listing(view="open")):
        with contextlib.suppress(Refused, NotOffered):
            if (await query_transfer(account, row.kind, row.name)).is_pending:
                continue
        await read_if_possible(account, row.kind, row.name)
