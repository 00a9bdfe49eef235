"""Actions that find, check and look up names."""

from functools import partial
from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.i18n import tr
from console.ui.desk.conditions import needs_link
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.finding import tasks
else:
    tasks = LazyModule("console.ui.finding.tasks")


SPECS = {
    "find": Spec(tr("&Find or check…"), tasks.find, shortcut="Ctrl+K"),
    "check": Spec(
        tr("C&heck availability…"), partial(tasks.check, kind=Kind.DOMAIN), obstacle=needs_link
    ),
    "look-up": Spec(tr("Look &up…"), partial(tasks.look_up, kind=Kind.DOMAIN), obstacle=needs_link),
}
