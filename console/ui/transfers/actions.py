"""Actions on transfers."""

from functools import partial
from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.i18n import tr
from console.store.objects import StoredObject
from console.ui.desk.conditions import needs_link, needs_writing, on
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.ui.desk.selection import open_transfer
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.transfers import tasks
else:
    tasks = LazyModule("console.ui.transfers.tasks")


def _awaits_us(desk: Desk) -> object:
    return (row := open_transfer(desk)) and row.awaits_us


def _is_our_request(desk: Desk) -> object:
    return (row := open_transfer(desk)) and row.is_our_request


SPECS = {
    "request-transfer": Spec(
        tr("Request &transfer…"),
        tasks.request,
        obstacle=needs_writing,
        shortcut="Ctrl+T",
        operation="transfer-request",
    ),
    "refresh-transfers": Spec(
        tr("Refresh open transfers"),
        tasks.refresh,
        obstacle=needs_link,
        short=tr("Refresh all"),
    ),
    "transfer-here": Spec(
        tr("Transfer to us…"),
        tasks.request,
        lambda desk: (
            on(
                StoredObject,
                lambda item: item.holding.may_be_others and item.kind is not Kind.HOST,
            )(desk)
            and not open_transfer(desk)
        ),
        needs_writing,
        operation="transfer-request",
    ),
    "approve": Spec(
        tr("Approve transfer"),
        partial(tasks.answer, verdict="approve"),
        _awaits_us,
        needs_writing,
        short=tr("Approve"),
        operation="transfer-approve",
    ),
    "reject": Spec(
        tr("Reject transfer"),
        partial(tasks.answer, verdict="reject"),
        _awaits_us,
        needs_writing,
        short=tr("Reject"),
        operation="transfer-reject",
    ),
    "cancel-transfer": Spec(
        tr("Cancel request"),
        partial(tasks.answer, verdict="cancel"),
        _is_our_request,
        needs_writing,
        operation="transfer-cancel",
    ),
}
