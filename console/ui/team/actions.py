"""Actions on this desk's place in a team, and on who works on what."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from console.i18n import tr
from console.store.assignments import Assignment
from console.store.inbox import Message
from console.store.transfers import TransferRow
from console.ui.desk.conditions import Condition
from console.ui.desk.desk import Desk
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.team import assigning, forms
else:
    assigning = LazyModule("console.ui.team.assigning")
    forms = LazyModule("console.ui.team.forms")


def _in_team(desk: Desk) -> object:
    return desk.workspace.team


def _on_assignment(test: Callable[[Assignment, str], object]) -> Condition:
    def holds(desk: Desk) -> object:
        if not isinstance(desk.subject, Message | TransferRow):
            return False
        database = desk.account.store.database
        return database.is_shared and test(desk.subject.assignment, database.who)

    return holds


SPECS = {
    "join-team": Spec(tr("&Join a team…"), forms.join_team, lambda desk: not _in_team(desk)),
    "team": Spec(tr("Te&am…"), forms.show_team, _in_team),
    "leave-team": Spec(tr("&Leave the team…"), forms.leave_team, _in_team),
    "take": Spec(
        tr("Mine"),
        assigning.take,
        _on_assignment(lambda held, me: held != Assignment(me)),
    ),
    "mark-done": Spec(
        tr("Mark as done"),
        assigning.mark_done,
        _on_assignment(lambda held, me: not held.is_done),
        short=tr("Done"),
    ),
    "let-go": Spec(
        tr("Leave it to others"), assigning.let_go, _on_assignment(lambda held, me: held.who == me)
    ),
}
