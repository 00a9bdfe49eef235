"""Actions on an exchange in the inspector."""

from console.i18n import tr
from console.store.journal import Entry, Outcome
from console.ui import conditions as when
from console.ui.conditions import needs_link
from console.ui.flows import journal
from console.ui.spec import Spec

_IN_DOUBT = when.on(Entry, lambda entry: entry.outcome is Outcome.UNKNOWN)
SPECS = {
    "ask-again": Spec(tr("Ask the registry again"), journal.ask_again, _IN_DOUBT, needs_link),
    "settle": Spec(
        tr("Settle by hand…"),
        journal.settle_by_hand,
        when.on(Entry, lambda entry: entry.outcome in (Outcome.UNKNOWN, Outcome.PENDING)),
    ),
    "support": Spec(tr("Copy for registry support"), journal.copy_for_support, when.on(Entry)),
    "to-editor": Spec(
        tr("Open in the editor"),
        journal.open_in_editor,
        when.on(Entry, lambda entry: entry.request),
    ),
}
