"""Its entries in the menus, and when each applies."""

from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.extensions.dnssec.wire import URI
from console.i18n import tr
from console.ui.desk.conditions import needs_allowed, on_ours_with
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.extensions.dnssec import forms
else:
    forms = LazyModule("console.extensions.dnssec.forms")


SPECS = {
    "dnssec": Spec(
        tr("DNSSEC…"),
        forms.edit_signing,
        on_ours_with(URI, Kind.DOMAIN),
        needs_allowed("update"),
        "Ctrl+D",
    )
}
