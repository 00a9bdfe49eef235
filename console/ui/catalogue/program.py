"""Actions that tell of the program itself."""

from console.i18n import tr
from console.ui import conditions as when
from console.ui.flows import about, keys
from console.ui.spec import Spec

SPECS = {
    "keys": Spec(tr("&Keys"), keys.show_keys, when.always, shortcut="F1"),
    "about": Spec(tr("&About EPP Console"), about.about, when.always),
}
