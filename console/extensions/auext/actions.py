"""Its entries in the menus, and when each applies."""

from functools import partial
from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.extensions.auext.wire import DOMAIN_URI, URI
from console.i18n import tr
from console.ui.desk.conditions import needs_allowed, on_ours_with
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.extensions.auext import forms
else:
    forms = LazyModule("console.extensions.auext.forms")


_spec = partial(Spec, submenu=tr("AusRegistry"))


SPECS = {
    "eligibility": _spec(
        tr(".au eligibility…"),
        partial(forms.edit_eligibility, is_transfer=False),
        on_ours_with(URI, Kind.DOMAIN),
        needs_allowed("update"),
    ),
    "registrant-transfer": _spec(
        tr("Change of registrant (.au)…"),
        partial(forms.edit_eligibility, is_transfer=True),
        on_ours_with(DOMAIN_URI, Kind.DOMAIN),
        needs_allowed("update"),
    ),
}
