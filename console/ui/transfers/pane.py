"""Transfers to and from us, the nearest deadline first."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.i18n import moment_text, tr
from console.safety.account import Account
from console.store.listing import Listing
from console.store.transfers import TransferRow
from console.ui.desk.desk import Desk
from console.ui.panes import taken
from console.ui.panes.details import Details, DetailsPanel
from console.ui.panes.listing import ListPane
from console.ui.transfers.cells import deadline, direction, hidden_requests
from console.ui.widgets.badges import Badge
from console.ui.widgets.places import Place
from console.ui.widgets.sheet import Fact, section
from console.ui.widgets.table import Cell, Column
from console.ui.widgets.theme import Tone
from console.wording.commands import describe_transfer_status
from console.wording.objects import KIND_NAMES
from console.wording.times import relative, utc_text

_VIEWS = {
    "all": tr("All"),
    "outgoing": tr("Outgoing"),
    "incoming": tr("Incoming"),
    "finished": tr("Finished"),
}


def _status(row: TransferRow) -> Badge:
    if row.awaits_us:
        return Badge(tr("Your answer"), Tone.WARN, row.status)
    approved = row.status.lower().endswith("approved")
    tone = Tone.INFO if row.pending else Tone.GOOD if approved else Tone.PLAIN
    # Who ended it is in the details.
    return Badge(describe_transfer_status(row.status.replace("server", "client")), tone, row.status)


class TransfersPane(ListPane):
    _behind = 0

    def __init__(self, desk: Desk) -> None:
        self._panel = DetailsPanel(desk, self.follow, tr("Select a transfer to see its details."))
        super().__init__(
            desk,
            "transfers",
            tr("Transfers"),
            views=_VIEWS | taken.views(desk),
            columns=(
                Column(tr("Name"), "name", 0, lambda row: Cell(to_unicode(row.name), row.name)),
                Column(tr("Direction"), "incoming", 23, lambda row: Cell(direction(row))),
                Column(tr("Deadline"), "act_by", 13, lambda row: deadline(row, desk.account.now())),
                Column(tr("Status"), "status", 14, lambda row: Cell(badges=(_status(row),))),
                *taken.columns(desk),
            ),
            tools="refresh-transfers request-transfer",
            when_empty=tr(
                "No transfers.\n\nRequests for your domains appear here as their messages are "
                "read. To bring a domain in, choose “Request transfer”."
            ),
            details=self._panel,
        )

    def rows(self, account: Account, listing: Listing) -> Sequence[TransferRow]:
        self._behind = account.queue.count_behind()
        return account.store.transfers.rows(listing)

    def present(self, loaded: Any) -> None:
        super().present(loaded)
        warning = hidden_requests(self._behind)
        self.toolbar.notice.tell(warning, Tone.WARN)

    def key_of(self, item: TransferRow) -> tuple[Kind, str]:
        return item.kind, item.name

    def details(self, account: Account, key: tuple[Kind, str]) -> tuple[object, Details | None]:
        row = account.store.transfers.get(*key)
        return row, _describe(account, row) if row else None

    def show_details(self, details: Details | None) -> None:
        self._panel.show_details(details)


def _describe(account: Account, row: TransferRow) -> Details:
    def dated(title: str, moment: datetime | None) -> Fact | None:
        return Fact(title, moment_text(moment), utc_text(moment)) if moment else None

    buttons: tuple[str, ...] = ()
    warning = ""
    if row.awaits_us or row.is_our_request:
        buttons = ("approve", "reject") if row.awaits_us else ("cancel-transfer",)
    if row.awaits_us and row.act_by:
        warning = tr(
            "The answer is due {when}. Most registries approve a transfer that gets none.",
            when=relative(row.act_by, account.now()),
        )
    facts = section(
        tr("Transfer"),
        Fact(KIND_NAMES[row.kind], to_unicode(row.name), row.name, Place.of(row.kind, row.name)),
        Fact(tr("Status"), describe_transfer_status(row.status), row.status),
        Fact(tr("Case"), row.reference),
        dated(tr("Requested"), row.requested),
        dated(tr("Deadline") if row.pending else tr("Ended"), row.act_by),
        dated(tr("New expiry"), row.expires),
        taken.fact(row.assignment),
    )
    buttons += taken.buttons(account, row.assignment)
    return Details(to_unicode(row.name), direction(row), (facts,), buttons, warning)
