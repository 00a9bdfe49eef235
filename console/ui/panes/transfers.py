"""Transfers to and from us, the nearest deadline first."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.i18n import day_text, moment_text, tr, tr_count
from console.store.listing import Listing
from console.store.transfers import TransferRow
from console.ui.desk import Desk
from console.ui.panes.details import Details, DetailsPanel
from console.ui.panes.listing import ListPane
from console.ui.places import Place
from console.ui.theme import Tone
from console.ui.widgets.sheet import Fact, section
from console.ui.widgets.table import Cell, Column
from console.ui.words import KIND_NAMES, Badge, relative, urgency, utc_text
from console.workflows.registry import Registry
from console.workflows.wording import describe_transfer_status

_SOON = timedelta(days=3)
_VIEWS = {
    "all": tr("All"),
    "outgoing": tr("Outgoing"),
    "incoming": tr("Incoming"),
    "finished": tr("Finished"),
}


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


def _status(row: TransferRow) -> Badge:
    if row.pending and not row.incoming:
        return Badge(tr("Your answer"), Tone.WARN, row.status)
    approved = row.status.lower().endswith("approved")
    tone = Tone.INFO if row.pending else Tone.GOOD if approved else Tone.PLAIN
    # Who ended it is in the details.
    return Badge(describe_transfer_status(row.status.replace("server", "client")), tone, row.status)


class TransfersPane(ListPane):
    def __init__(self, desk: Desk) -> None:
        self._panel = DetailsPanel(desk, self.follow, tr("Select a transfer to see its details."))
        super().__init__(
            desk,
            "transfers",
            tr("Transfers"),
            views=_VIEWS,
            columns=(
                Column(tr("Name"), "name", 0, lambda row: Cell(to_unicode(row.name), row.name)),
                Column(tr("Direction"), "incoming", 23, lambda row: Cell(direction(row))),
                Column(
                    tr("Deadline"), "act_by", 13, lambda row: deadline(row, desk.registry.now())
                ),
                Column(tr("Status"), "status", 14, lambda row: Cell(badges=(_status(row),))),
            ),
            tools="refresh-transfers request-transfer",
            when_empty=tr(
                "No transfers.\n\nRequests for your domains appear here as their messages are "
                "read. To bring a domain in, choose “Request transfer”."
            ),
            details=self._panel,
        )

    def rows(self, registry: Registry, listing: Listing) -> Sequence[TransferRow]:
        return registry.transfers.rows(listing)

    def present(self, loaded: Any) -> None:
        super().present(loaded)
        warning = hidden_requests(self.desk.registry.count_messages_behind())
        self.toolbar.notice.tell(warning, Tone.WARN)

    def key_of(self, item: TransferRow) -> tuple[Kind, str]:
        return item.kind, item.name

    def details(self, registry: Registry, key: tuple[Kind, str]) -> tuple[object, Details | None]:
        row = registry.transfers.get(*key)
        return row, _describe(row, registry.now()) if row else None

    def show_details(self, details: Details | None) -> None:
        self._panel.show_details(details)


def _describe(row: TransferRow, now: datetime) -> Details:
    def dated(title: str, moment: datetime | None) -> Fact | None:
        return Fact(title, moment_text(moment), utc_text(moment)) if moment else None

    buttons: tuple[str, ...] = ()
    warning = ""
    if row.pending:
        buttons = ("cancel-transfer",) if row.incoming else ("approve", "reject")
    if row.pending and not row.incoming and row.act_by:
        warning = tr(
            "The answer is due {when}. Most registries approve a transfer that gets none.",
            when=relative(row.act_by, now),
        )
    facts = section(
        tr("Transfer"),
        Fact(KIND_NAMES[row.kind], to_unicode(row.name), row.name, Place.of(row.kind, row.name)),
        Fact(tr("Status"), describe_transfer_status(row.status), row.status),
        dated(tr("Requested"), row.requested),
        dated(tr("Deadline") if row.pending else tr("Ended"), row.act_by),
        dated(tr("New expiry"), row.expires),
    )
    return Details(to_unicode(row.name), direction(row), (facts,), buttons, warning)
