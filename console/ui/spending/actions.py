"""Actions of the Spending pane."""

from typing import TYPE_CHECKING

from console.i18n import tr
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.spending import tasks
else:
    tasks = LazyModule("console.ui.spending.tasks")

SPECS = {"export-spending": Spec(tr("Export spendin&g…"), tasks.export, short=tr("Export"))}
