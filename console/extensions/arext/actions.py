"""Its entries in the menus, and when each applies."""

from functools import partial
from typing import TYPE_CHECKING

from console.epp.domain import Domain
from console.epp.namespaces import Kind
from console.epp.statuses import forbidding_status
from console.extensions.arext.wire import URI
from console.extensions.arext.workflows import how_deleted, may_have_been_renewed
from console.i18n import tr
from console.ui.desk.conditions import needs_allowed, needs_writing, on_ours_with
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.ui.desk.selection import selected
from console.ui.desk.spec import Spec
from console.wording.objects import status_in_the_way

if TYPE_CHECKING:
    from console.extensions.arext import forms
else:
    forms = LazyModule("console.extensions.arext.forms")


def _cannot_undelete(desk: Desk, policy: bool) -> str | None:
    domain = selected(desk).response.require(Domain)
    if "pendingDelete" not in domain.status_codes:
        return tr("The domain is not deleted.")
    verb = how_deleted(desk.account, domain)
    if verb and (verb == "policyDelete") != policy:
        return tr("It was an ordinary deletion.") if policy else tr("It was a policy deletion.")
    return needs_writing(desk)


def _cannot_unrenew(desk: Desk) -> str | None:
    domain = selected(desk).response.require(Domain)
    if status := forbidding_status("renew", domain.status_codes):
        return status_in_the_way(status)
    if not may_have_been_renewed(desk.account, domain):
        return tr("There is no renewal to take back.")
    return needs_writing(desk)


_OFFERED = on_ours_with(URI, Kind.DOMAIN)


_spec = partial(Spec, submenu=tr("AusRegistry"))


SPECS = {
    "unrenew": _spec(tr("Unrenew…"), forms.unrenew, _OFFERED, _cannot_unrenew),
    "undelete": _spec(
        tr("Undelete…"),
        partial(forms.undelete, policy=False),
        _OFFERED,
        partial(_cannot_undelete, policy=False),
    ),
    "policy-delete": _spec(
        tr("Policy delete…"), forms.policy_delete, _OFFERED, needs_allowed("delete")
    ),
    "policy-undelete": _spec(
        tr("Policy undelete…"),
        partial(forms.undelete, policy=True),
        _OFFERED,
        partial(_cannot_undelete, policy=True),
    ),
}
