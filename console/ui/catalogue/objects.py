"""Actions on the selected domain, host, contact or transfer."""

from collections.abc import Callable
from functools import partial

from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.statuses import HOLD, TRANSFER_LOCK
from console.i18n import tr
from console.store.objects import StoredObject
from console.ui import conditions as when
from console.ui.conditions import Condition, needs_allowed, needs_link, needs_writing
from console.ui.desk import Desk
from console.ui.flows import objects, transfers
from console.ui.spec import Spec
from console.ui.tasks import Task
from console.workflows.objects import LOCKS, plan_lock, plan_release, plan_unlock
from console.workflows.plans import Plan

_MAY_UPDATE = needs_allowed("update")


def _transfer_is(*, incoming: bool) -> Condition:
    return lambda desk: (row := transfers.open_transfer(desk)) and row.incoming == incoming


def _at_once(make_plan: Callable[[ObjectInfo], Plan]) -> Callable[[Desk], Task]:
    return partial(objects.change_at_once, make_plan=make_plan)


SPECS = {
    "renew": Spec(
        tr("Re&new…"), objects.renew, when.on_ours(Kind.DOMAIN), needs_allowed("renew"), "Ctrl+R"
    ),
    "edit": Spec(tr("&Edit…"), objects.edit, when.on_ours(*Kind), _MAY_UPDATE, "Ctrl+E"),
    "lock": Spec(
        tr("&Lock"),
        _at_once(plan_lock),
        when.on_ours(Kind.DOMAIN, test=lambda stored: TRANSFER_LOCK not in stored.statuses),
        _MAY_UPDATE,
        "Ctrl+L",
    ),
    "unlock": Spec(
        tr("Unloc&k"),
        _at_once(plan_unlock),
        when.on_ours(Kind.DOMAIN, test=lambda stored: set(LOCKS) & set(stored.statuses)),
        _MAY_UPDATE,
        "Ctrl+Shift+L",
    ),
    "hold": Spec(
        tr("Put on hold…"),
        objects.hold,
        when.on_ours(Kind.DOMAIN, test=lambda stored: HOLD not in stored.statuses),
        _MAY_UPDATE,
    ),
    "release": Spec(
        tr("Release from hold"),
        _at_once(plan_release),
        when.on_ours(Kind.DOMAIN, test=lambda stored: HOLD in stored.statuses),
        _MAY_UPDATE,
    ),
    "statuses": Spec(tr("&Statuses…"), objects.set_statuses, when.on_ours(*Kind), _MAY_UPDATE),
    "reveal-code": Spec(
        tr("Show transfer code"),
        objects.reveal_code,
        when.on_ours(Kind.DOMAIN, Kind.CONTACT),
        needs_link,
    ),
    "copy-code": Spec(
        tr("Copy transfer code"),
        objects.copy_transfer_code,
        when.on_ours(Kind.DOMAIN, Kind.CONTACT),
        needs_link,
    ),
    "new-code": Spec(
        tr("New transfer code…"),
        objects.regenerate_code,
        when.on_ours(Kind.DOMAIN, Kind.CONTACT),
        _MAY_UPDATE,
    ),
    "transfer-here": Spec(
        tr("Transfer to us…"),
        transfers.request,
        lambda desk: (
            when.on(
                StoredObject,
                lambda item: item.holding.may_be_others and item.kind is not Kind.HOST,
            )(desk)
            and not transfers.open_transfer(desk)
        ),
        needs_writing,
    ),
    "refresh": Spec(tr("Re&fresh"), objects.refresh, when.on(StoredObject), needs_link, "F5"),
    "copy-name": Spec(
        tr("Copy name"), objects.copy_name, when.on(StoredObject), shortcut="Ctrl+Shift+C"
    ),
    "delete": Spec(tr("&Delete…"), objects.delete, when.on_ours(*Kind), needs_allowed("delete")),
    "approve": Spec(
        tr("Approve transfer"),
        partial(transfers.answer, verdict="approve"),
        _transfer_is(incoming=False),
        needs_writing,
        short=tr("Approve"),
    ),
    "reject": Spec(
        tr("Reject transfer"),
        partial(transfers.answer, verdict="reject"),
        _transfer_is(incoming=False),
        needs_writing,
        short=tr("Reject"),
    ),
    "cancel-transfer": Spec(
        tr("Cancel request"),
        partial(transfers.answer, verdict="cancel"),
        _transfer_is(incoming=True),
        needs_writing,
    ),
}
