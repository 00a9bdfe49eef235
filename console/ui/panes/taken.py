"""What the lists of messages and of transfers show of who has taken a row. Only in a team."""

from console.i18n import tr
from console.safety.account import Account
from console.store.assignments import Assignment
from console.ui.desk.desk import Desk
from console.ui.widgets.badges import Badge
from console.ui.widgets.sheet import Fact
from console.ui.widgets.table import Cell, Column
from console.ui.widgets.theme import Tone


def views(desk: Desk) -> dict[str, str]:
    return {"mine": tr("My work")} if desk.workspace.team else {}


def columns(desk: Desk) -> list[Column]:
    column = Column(tr("Taken by"), "taken_by", 12, lambda row: _cell(row.assignment))
    return [column] if desk.workspace.team else []


def buttons(account: Account, assignment: Assignment) -> tuple[str, ...]:
    database = account.store.database
    if not database.is_shared or assignment.is_done:
        return ()
    return ("mark-done",) if assignment.who == database.who else ("take",)


def fact(assignment: Assignment) -> Fact:
    return Fact(tr("Done by") if assignment.is_done else tr("Taken by"), assignment.who)


def _cell(assignment: Assignment) -> Cell:
    who, is_done = assignment
    if is_done:
        return Cell(badges=(Badge(tr("Done"), Tone.GOOD, tr("Done by {who}", who=who)),))
    return Cell(who, who)
