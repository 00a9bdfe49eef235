"""Its entries in the menus, and when each applies."""

from functools import partial
from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.extensions.kv.wire import URI
from console.i18n import tr
from console.ui.desk.conditions import needs_allowed, on_ours_with
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.extensions.kv import forms
else:
    forms = LazyModule("console.extensions.kv.forms")


_spec = partial(Spec, submenu=tr("AusRegistry"))


SPECS = {
    "lists": _spec(
        tr("Key-value lists…"),
        forms.edit_lists,
        on_ours_with(URI, Kind.DOMAIN),
        needs_allowed("update"),
    )
}
