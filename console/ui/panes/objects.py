"""The lists of domains, hosts and contacts."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from console.epp.namespaces import Kind
from console.i18n import day_text, tr
from console.store.listing import Listing
from console.store.objects import Holding, ObjectRow
from console.ui.desk import Desk
from console.ui.panes.details import Details, DetailsPanel
from console.ui.panes.listing import PAGE, ListPane
from console.ui.panes.object_details import describe_object
from console.ui.places import Place
from console.ui.widgets.table import Cell, Column
from console.ui.words import relative, status_badges, urgency, utc_text
from console.workflows.registry import Registry

_TITLES = {Kind.DOMAIN: tr("Domains"), Kind.HOST: tr("Hosts"), Kind.CONTACT: tr("Contacts")}
_DOMAIN_VIEWS = {
    "all": tr("All"),
    "expiring": tr("Expiring"),
    "unlocked": tr("Unlocked"),
    "held": tr("On hold"),
    "elsewhere": tr("Not ours"),
}
_OTHER_VIEWS = {"all": tr("All"), "unused": tr("Unused"), "elsewhere": tr("Not ours")}
_WHEN_EMPTY = {
    Kind.DOMAIN: tr(
        "No domains yet.\n\nEPP cannot list them, so tell the console: import a list, or press "
        "Ctrl+K and paste your names."
    ),
    Kind.HOST: tr("No hosts yet.\n\nThose of your domains appear here as the domains are read."),
    Kind.CONTACT: tr(
        "No contacts yet.\n\nThose of your domains appear here as the domains are read."
    ),
}


def _summary(row: ObjectRow) -> Cell:
    return Cell(row.summary, row.summary, "muted")


def _status(row: ObjectRow) -> Cell:
    if row.read_at is None:
        return Cell(tr("Not read yet"), ink="muted")
    return Cell(badges=status_badges(row.statuses, row.holding))


def _expiry(expires: datetime | None, now: datetime) -> Cell:
    if expires is None:
        return Cell()
    ink = urgency(expires, now)
    return Cell(relative(expires, now) if ink else day_text(expires), utc_text(expires), ink)


class ObjectsPane(ListPane):
    is_counted = True

    def __init__(self, desk: Desk, kind: Kind) -> None:
        self._kind = kind
        columns = {
            Kind.DOMAIN: (
                Column(tr("Name"), "title", 0, self._name),
                Column(
                    tr("Expires"),
                    "expires",
                    14,
                    lambda row: _expiry(row.expires, desk.registry.now()),
                ),
                Column(tr("Status"), "statuses", 34, _status),
            ),
            Kind.HOST: (
                Column(tr("Name"), "title", 0, self._name),
                Column(tr("IP addresses"), "summary", 30, _summary),
                Column(tr("Status"), "statuses", 21, _status),
            ),
            Kind.CONTACT: (
                Column(tr("Name"), "title", 0, self._name),
                Column(tr("ID"), "name", 16, lambda row: Cell(row.name, ink="muted")),
                Column(tr("E-mail"), "summary", 24, _summary),
                Column(tr("Status"), "statuses", 14, _status),
            ),
        }
        self._panel = DetailsPanel(desk, self.follow, tr("Select a row to see its details."))
        super().__init__(
            desk,
            kind.value,
            _TITLES[kind],
            views=_DOMAIN_VIEWS if kind is Kind.DOMAIN else _OTHER_VIEWS,
            columns=columns[kind],
            tools=f"refresh-{kind} {'import new-job' if kind is Kind.DOMAIN else f'new-{kind}'}",
            when_empty=_WHEN_EMPTY[kind],
            details=self._panel,
        )

    def is_offered(self) -> bool:
        return self.desk.registry.features.has(self._kind)

    def rows(self, registry: Registry, listing: Listing) -> Sequence[ObjectRow]:
        return registry.lists.rows(self._kind, listing, registry.now(), self.total)

    def count(self, registry: Registry, listing: Listing) -> int:
        return registry.lists.count(self._kind, listing, registry.now())

    def profile_name(self, profile_id: str) -> str:
        return next((p.name for p in self.desk.workspace.profiles.all() if p.id == profile_id), "")

    def _name(self, row: ObjectRow) -> Cell:
        where = f"  ·  {self.profile_name(row.profile_id)}" if self.listing.every_profile else ""
        return Cell(row.title + where, "\n".join(filter(None, (row.name, row.remarks.note))))

    def key_of(self, item: ObjectRow) -> object:
        return item.name

    def details(self, registry: Registry, key: str) -> tuple[object, Details | None]:
        stored = registry.objects.get(self._kind, key)
        return stored, describe_object(registry, stored) if stored else None

    def show_details(self, details: Details | None) -> None:
        self._panel.show_details(details)

    def go(self, place: Place) -> None:
        if isinstance(place.key, str):
            row = self.desk.registry.objects.row(self._kind, place.key)
            view = "elsewhere" if row and row.holding is not Holding.OURS else "all"
            place = Place(place.pane, view, place.key)
            self.listing = replace(self.listing, every_profile=False)
        super().go(place)
        if isinstance(place.key, str) and self.table.rows.total > PAGE:
            self.set_filter(place.key)  # in a long list its row may be pages away
            self.choose(place.key)
