"""A transfer in a few words, for its list and for the Overview."""

from datetime import datetime, timedelta

from console.i18n import day_text, tr, tr_count
from console.store.transfers import TransferRow
from console.ui.widgets.badges import urgency
from console.ui.widgets.table import Cell
from console.wording.times import relative, utc_text

_SOON = timedelta(days=3)


def direction(row: TransferRow) -> str:
    template = tr("In, from {other}") if row.incoming else tr("Out, to {other}")
    return template.format(other=row.other_registrar or tr("another registrar"))


def deadline(row: TransferRow, now: datetime) -> Cell:
    if row.act_by is None:
        return Cell()
    if not row.pending:
        return Cell(day_text(row.act_by), utc_text(row.act_by), "muted")
    return Cell(relative(row.act_by, now), utc_text(row.act_by), urgency(row.act_by, now, _SOON))


def hidden_requests(messages_behind: int) -> str:
    text = tr_count(
        "{n} message still waits in the queue, and may be a transfer request.",
        "{n} messages still wait in the queue, and may hold transfer requests.",
        messages_behind,
    )
    return text if messages_behind else ""
