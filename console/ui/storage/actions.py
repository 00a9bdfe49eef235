"""Actions on the store as a whole."""

from typing import TYPE_CHECKING

from console.i18n import tr
from console.ui.desk.conditions import always
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.storage import size
else:
    size = LazyModule("console.ui.storage.size")

SPECS = {
    "storage": Spec(tr("S&torage…"), size.show_storage, always),
}
