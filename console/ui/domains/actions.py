"""Actions on domains alone."""

from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.epp.statuses import HOLD, TRANSFER_LOCK
from console.i18n import tr
from console.ui.desk.conditions import needs_allowed, needs_writing, on_ours
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec
from console.workflows.objects.statuses import LOCKS

if TYPE_CHECKING:
    from console.ui.domains import tasks
else:
    tasks = LazyModule("console.ui.domains.tasks")


def _needs_dns_checks(desk: Desk) -> str | None:
    return None if desk.account.profile.dns_checks else tr("The profile has DNS checks off.")


SPECS = {
    "new-domain": Spec(
        tr("&Register a domain…"),
        tasks.register,
        obstacle=needs_writing,
        shortcut="Ctrl+N",
        short=tr("Register"),
    ),
    "renew": Spec(
        tr("Re&new…"),
        tasks.renew,
        on_ours(Kind.DOMAIN),
        needs_allowed("renew"),
        "Ctrl+R",
        operation="renew",
    ),
    "check-dns": Spec(
        tr("Check DNS"),
        tasks.check_dns,
        on_ours(Kind.DOMAIN),
        _needs_dns_checks,
        "Ctrl+Shift+D",
    ),
    "lock": Spec(
        tr("&Lock"),
        tasks.lock,
        on_ours(Kind.DOMAIN, test=lambda stored: TRANSFER_LOCK not in stored.statuses),
        needs_allowed("update"),
        "Ctrl+L",
        operation="statuses",
    ),
    "unlock": Spec(
        tr("Unloc&k"),
        tasks.unlock,
        on_ours(Kind.DOMAIN, test=lambda stored: set(LOCKS) & set(stored.statuses)),
        needs_allowed("update"),
        "Ctrl+Shift+L",
    ),
    "hold": Spec(
        tr("Put on hold…"),
        tasks.hold,
        on_ours(Kind.DOMAIN, test=lambda stored: HOLD not in stored.statuses),
        needs_allowed("update"),
        operation="statuses",
    ),
    "release": Spec(
        tr("Release from hold"),
        tasks.release,
        on_ours(Kind.DOMAIN, test=lambda stored: HOLD in stored.statuses),
        needs_allowed("update"),
    ),
}
