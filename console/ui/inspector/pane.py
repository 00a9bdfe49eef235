"""The XML inspector: every exchange of this profile, from this run and earlier ones."""

from collections.abc import Sequence

from console.epp.names import to_unicode
from console.i18n import moment_text, tr
from console.safety.account import Account
from console.store.journal import Entry
from console.store.listing import Listing
from console.ui.desk.desk import Desk
from console.ui.forms.exchange_view import ExchangeView
from console.ui.panes.listing import ListPane
from console.ui.widgets.badges import outcome_badge
from console.ui.widgets.basics import ActionButton, column, holding, label, row, tip
from console.ui.widgets.table import Cell, Column
from console.wording.times import duration_text, utc_text

_VIEWS = {
    "all": tr("Everything"),
    "changes": tr("Changes"),
    "problems": tr("Refusals and failures"),
    "pending": tr("Pending"),
    "unknown": tr("Outcome unknown"),
}


def _trid(text: str | None) -> Cell:
    return Cell(text or "", text or "", "muted")


_COLUMNS = (
    Column(
        tr("Time"),
        "id",
        25,
        lambda entry: Cell(moment_text(entry.sent, seconds=True), utc_text(entry.sent), "muted"),
    ),
    Column(tr("Command"), "verb", 20, lambda entry: Cell(entry.intent.label, entry.intent.label)),
    Column(
        tr("Object"),
        "target",
        0,
        lambda entry: Cell(to_unicode(entry.intent.target), entry.intent.target),
    ),
    Column(tr("Code"), "code", 5, lambda entry: Cell(str(entry.code or ""), entry.note)),
    Column(
        tr("Outcome"),
        "outcome",
        18,
        lambda entry: Cell(tip=entry.note, badges=(outcome_badge(entry.outcome),)),
    ),
    Column(tr("Took"), "seconds", 8, lambda entry: Cell(duration_text(entry.seconds), ink="muted")),
    Column("clTRID", "", 12, lambda entry: _trid(entry.client_trid)),
    Column("svTRID", "", 12, lambda entry: _trid(entry.server_trid)),
)


class InspectorPane(ListPane):
    def __init__(self, desk: Desk) -> None:
        self._frames = ExchangeView(desk)
        self._note = label(role="muted")
        self._note.setMinimumWidth(1)
        keys = ("ask-again", "settle", "to-editor", "support")
        top = row(self._note, *(ActionButton(desk.actions[key]) for key in keys))
        top.setStretch(0, 1)
        top.addStrut(32)
        lower = column(top, self._frames, spacing=4, margins=(16, 8, 16, 12))
        lower.setStretch(1, 1)
        super().__init__(
            desk,
            "inspector",
            tr("XML inspector"),
            views=_VIEWS,
            columns=_COLUMNS,
            tools="",
            when_empty=tr("Nothing has been sent yet.\n\nEvery exchange will appear here."),
            details=holding(lower),
            stacked=True,
        )

    def rows(self, account: Account, listing: Listing) -> Sequence[Entry]:
        return account.store.journal.rows(listing)

    def key_of(self, item: Entry) -> int:
        return item.id

    def details(self, account: Account, key: int) -> tuple[object, Entry | None]:
        entry = account.store.journal.get(key)
        return entry, entry

    def show_details(self, details: Entry | None) -> None:
        self._frames.show_frames(*((details.request, details.reply) if details else ("", "")))
        charge = (
            tr("Charged {amount}. ", amount=details.charge) if details and details.charge else ""
        )
        self._note.setText(charge + details.note if details else "")
        self._note.setToolTip(tip(self._note.text()))
