"""The history of the whole account."""

import time
from collections.abc import Sequence
from dataclasses import replace

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.i18n import moment_text, tr
from console.safety.account import Account
from console.store.history import Event, Wanted
from console.store.journal import Outcome
from console.store.listing import Listing
from console.ui.activity.details import describe_event
from console.ui.desk.desk import Desk
from console.ui.panes.details import Details, DetailsPanel
from console.ui.panes.listing import ListPane
from console.ui.widgets.badges import outcome_badge
from console.ui.widgets.basics import named
from console.ui.widgets.fields import choice
from console.ui.widgets.places import Place
from console.ui.widgets.table import Cell, Column
from console.wording.history import author, summary
from console.wording.times import utc_text

_VIEWS = {
    "all": tr("All"),
    "console": tr("Made here"),
    "elsewhere": tr("Elsewhere"),
    "codes": tr("Codes"),
}
_PANEL_HEIGHT = 240
_DAYS = {"0": tr("Any time"), "1": tr("24 hours"), "7": tr("7 days"), "30": tr("30 days")}
_KINDS = {
    "": tr("Any object"),
    Kind.DOMAIN.value: tr("Domains"),
    Kind.HOST.value: tr("Hosts"),
    Kind.CONTACT.value: tr("Contacts"),
}
_SETS = {Kind.NSSET: tr("NS sets"), Kind.KEYSET: tr("Key sets")}


def _what(event: Event) -> Cell:
    text = summary(event)
    if event.outcome is Outcome.APPLIED:
        return Cell(text, text)
    text = tr("{outcome}: {what}", outcome=outcome_badge(event.outcome).text, what=text)
    return Cell(text, text, "muted")


def _by(event: Event) -> Cell:
    text = tr("{who}, job {n}", who=author(event), n=event.job) if event.job else author(event)
    return Cell(text, text, bold=not event.is_ours)


_COLUMNS = (
    Column(tr("Object"), "", 22, lambda event: Cell(to_unicode(event.name), event.name)),
    Column(tr("What"), "", 0, _what),
    Column(tr("By"), "", 16, _by),
    Column(
        tr("When"), "", 23, lambda event: Cell(moment_text(event.at), utc_text(event.at), "muted")
    ),
)


class ActivityPane(ListPane):
    """Beside those with a chip, a view is one object's: "domain/acme.example"."""

    def __init__(self, desk: Desk) -> None:
        self._panel = DetailsPanel(desk, self.follow, tr("Select a change to see it whole."))
        self._panel.setMaximumHeight(_PANEL_HEIGHT)
        self._kind, self._days = "", 0
        super().__init__(
            desk,
            "activity",
            tr("Activity"),
            views=_VIEWS,
            columns=_COLUMNS,
            tools="",
            when_empty=tr(
                "Nothing has changed yet.\n\nYour changes will appear here, and those that a "
                "refresh or a message reveals."
            ),
            details=self._panel,
            stacked=True,  # what changed needs the whole width
        )
        self.table.horizontalHeader().setSectionsClickable(False)  # always the newest first
        self._kinds = named(choice(_KINDS), tr("Kind of object"))
        self._periods = named(choice(_DAYS), tr("Period"))
        for box in (self._kinds, self._periods):
            self.toolbar.chip_row.addSpacing(6)
            self.toolbar.chip_row.addWidget(box)
            box.currentIndexChanged.connect(self._filter_chosen)
        desk.refreshed.connect(self._offer_sets)

    def _offer_sets(self) -> None:
        for kind, title in _SETS.items():
            is_wanted = self.desk.current is not None and self.desk.current.features.has(kind)
            if (place := self._kinds.findData(kind.value)) < 0 and is_wanted:
                self._kinds.addItem(title, kind.value)
            elif place >= 0 and not is_wanted:
                self._kinds.removeItem(place)

    def _filter_chosen(self) -> None:
        self._kind, self._days = self._kinds.currentData(), int(self._periods.currentData())
        self.narrow()

    def go(self, place: Place) -> None:
        if place.view:
            self._kinds.setCurrentIndex(0)
            self._periods.setCurrentIndex(0)
        super().go(place)

    def describe_view(self, view: str) -> str:
        return to_unicode(view.partition("/")[2])

    def rows(self, account: Account, listing: Listing) -> Sequence[Event]:
        since = time.time() - self._days * 86_400 if self._days else 0
        wanted = Wanted(
            listing.view, listing.text, Kind(self._kind) if self._kind else None, since=since
        )
        if listing.view not in _VIEWS:
            kind, _, name = listing.view.partition("/")
            wanted = replace(wanted, view="all", kind=Kind(kind), name=name)
        return account.store.history.newest(wanted, listing.limit)

    def key_of(self, item: Event) -> int:
        return item.id

    def details(self, account: Account, key: int) -> tuple[object, Details | None]:
        event = account.store.history.get(key)
        return event, describe_event(account, event) if event else None

    def show_details(self, details: Details | None) -> None:
        self._panel.show_details(details)
