"""Its entries in the menus, and when each applies."""

from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.extensions.ttl.wire import URI
from console.i18n import tr
from console.ui.desk.conditions import needs_allowed, on_ours_with
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.extensions.ttl import forms
else:
    forms = LazyModule("console.extensions.ttl.forms")


SPECS = {
    "ttl": Spec(
        tr("TTLs…"),
        forms.edit_ttls,
        on_ours_with(URI, Kind.DOMAIN, Kind.HOST),
        needs_allowed("update"),
    )
}
