"""Actions that tell of the program itself."""

from typing import TYPE_CHECKING

from console.i18n import tr
from console.ui.desk.conditions import always
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.help import about, keys, manual
else:
    about = LazyModule("console.ui.help.about")
    keys = LazyModule("console.ui.help.keys")
    manual = LazyModule("console.ui.help.manual")


SPECS = {
    "manual": Spec(tr("&Manual"), manual.show_manual, always, shortcut="F1"),
    "keys": Spec(tr("&Keys"), keys.show_keys, always, shortcut="Shift+F1"),
    "about": Spec(tr("&About EPP Console"), about.about, always),
}
