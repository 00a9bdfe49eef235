"""Actions that tell of the program itself."""

from typing import TYPE_CHECKING

from console.i18n import tr
from console.ui.desk.conditions import always
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.help import about, keys
else:
    about = LazyModule("console.ui.help.about")
    keys = LazyModule("console.ui.help.keys")


SPECS = {
    "keys": Spec(tr("&Keys"), keys.show_keys, always, shortcut="F1"),
    "about": Spec(tr("&About EPP Console"), about.about, always),
}
