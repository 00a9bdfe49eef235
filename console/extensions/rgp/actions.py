"""Its entries in the menus, and when each applies."""

from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.extensions.rgp.wire import AWAITS_REPORT, REDEMPTION, URI
from console.i18n import tr
from console.store.objects import StoredObject
from console.ui.desk.conditions import Condition, needs_writing, on_ours_with
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.extensions.rgp import forms
else:
    forms = LazyModule("console.extensions.rgp.forms")


def _in(stage: str) -> Condition:
    return on_ours_with(URI, Kind.DOMAIN, test=lambda stored: stored.response.is_in_stage(stage))


SPECS = {
    "restore": Spec(
        tr("Restore…"), forms.restore, _in(REDEMPTION), needs_writing, operation="restore"
    ),
    "restore-report": Spec(
        tr("Restore report…"), forms.report_restore, _in(AWAITS_REPORT), needs_writing
    ),
}


def lead_action(stored: StoredObject) -> str | None:
    """The one button of a domain that is deleted or half restored."""
    if stored.response.is_in_stage(REDEMPTION):
        return "restore"
    return "restore-report" if stored.response.is_in_stage(AWAITS_REPORT) else None
