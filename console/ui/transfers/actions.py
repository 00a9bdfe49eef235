"""Actions on transfers."""

from functools import partial
from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.i18n import tr
from console.store.objects import StoredObject
from console.ui.desk.conditions import Condition, needs_link, needs_writing, on
from console.ui.desk.lazy import LazyModule
from console.ui.desk.selection import open_transfer
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.transfers import tasks
else:
    tasks = LazyModule("console.ui.transfers.tasks")


def _transfer_is(*, incoming: bool) -> Condition:
    return lambda desk: (row := open_transfer(desk)) and row.incoming == incoming


SPECS = {
    "request-transfer": Spec(
        tr("Request &transfer…"), tasks.request, obstacle=needs_writing, shortcut="Ctrl+T"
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
    ),
    "approve": Spec(
        tr("Approve transfer"),
        partial(tasks.answer, verdict="approve"),
        _transfer_is(incoming=False),
        needs_writing,
        short=tr("Approve"),
    ),
    "reject": Spec(
        tr("Reject transfer"),
        partial(tasks.answer, verdict="reject"),
        _transfer_is(incoming=False),
        needs_writing,
        short=tr("Reject"),
    ),
    "cancel-transfer": Spec(
        tr("Cancel request"),
        partial(tasks.answer, verdict="cancel"),
        _transfer_is(incoming=True),
        needs_writing,
    ),
}
