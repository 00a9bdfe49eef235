"""Actions on an exchange in the inspector."""

from typing import TYPE_CHECKING

from console.i18n import tr
from console.store.journal import Entry, Outcome
from console.ui.desk.conditions import needs_link, on
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.inspector import tasks
else:
    tasks = LazyModule("console.ui.inspector.tasks")


_IN_DOUBT = on(Entry, lambda entry: entry.outcome is Outcome.UNKNOWN)
SPECS = {
    "ask-again": Spec(tr("Ask the registry again"), tasks.ask_again, _IN_DOUBT, needs_link),
    "settle": Spec(
        tr("Settle by hand…"),
        tasks.settle_by_hand,
        on(Entry, lambda entry: entry.outcome in (Outcome.UNKNOWN, Outcome.PENDING)),
    ),
    "support": Spec(tr("Copy for registry support"), tasks.copy_for_support, on(Entry)),
    "to-editor": Spec(
        tr("Open in the editor"),
        tasks.open_in_editor,
        on(Entry, lambda entry: entry.request),
    ),
}
