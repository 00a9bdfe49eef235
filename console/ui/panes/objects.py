"""What the lists of domains, hosts and contacts share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.i18n import tr
from console.safety.account import Account
from console.store.listing import Listing
from console.store.objects import Holding, ObjectRow, StoredObject
from console.store.profiles import Profile
from console.ui.desk.desk import Desk
from console.ui.panes.details import Details, DetailsPanel
from console.ui.panes.listing import PAGE, ListPane
from console.ui.widgets.badges import status_badges
from console.ui.widgets.places import Place
from console.ui.widgets.table import Cell, Column

_VIEWS = {"all": tr("All"), "unused": tr("Unused"), "elsewhere": tr("Not ours")}


def summary_cell(row: ObjectRow) -> Cell:
    return Cell(row.summary, row.summary, "muted")


def status_cell(row: ObjectRow) -> Cell:
    if row.read_at is None:
        return Cell(tr("Not read yet"), ink="muted")
    return Cell(badges=status_badges(row.statuses, row.holding))


class ObjectsPane(ListPane):
    is_counted = True

    def __init__(
        self,
        desk: Desk,
        kind: Kind,
        title: str,
        *,
        columns: Sequence[Column],
        tools: str,
        when_empty: str,
        views: Mapping[str, str] = _VIEWS,
    ) -> None:
        """`columns` are those after the name."""
        self._kind = kind
        self.profiles: dict[str, Profile] = {}  # by id, while the list is across them all
        self._panel = DetailsPanel(desk, self.follow, tr("Select a row to see its details."))
        super().__init__(
            desk,
            kind.value,
            title,
            views=views,
            columns=(Column(tr("Name"), "title", 0, self._name), *columns),
            tools=tools,
            when_empty=when_empty,
            details=self._panel,
        )

    def describe(self, account: Account, stored: StoredObject) -> Details:
        raise NotImplementedError

    def rows(self, account: Account, listing: Listing) -> Sequence[ObjectRow]:
        if listing.every_profile:
            self.profiles = {item.id: item for item in self.desk.workspace.profiles.all()}
        return account.store.lists.rows(self._kind, listing, account.now(), self.total)

    def count(self, account: Account, listing: Listing) -> int:
        return account.store.lists.count(self._kind, listing, account.now())

    def profile_name(self, profile_id: str) -> str:
        return self.profiles[profile_id].name if profile_id in self.profiles else ""

    def _name(self, row: ObjectRow) -> Cell:
        where = f"  ·  {self.profile_name(row.profile_id)}" if self.listing.every_profile else ""
        return Cell(row.title + where, "\n".join(filter(None, (row.name, row.remarks.note))))

    def key_of(self, item: ObjectRow) -> object:
        return item.name

    def details(self, account: Account, key: str) -> tuple[object, Details | None]:
        stored = account.store.objects.get(self._kind, key)
        return stored, self.describe(account, stored) if stored else None

    def show_details(self, details: Details | None) -> None:
        self._panel.show_details(details)

    def go(self, place: Place) -> None:
        view, _, text = place.view.partition(":")
        if view == "match":
            self.listing = replace(self.listing, every_profile=False)
            super().go(Place(place.pane, "all"))
            self.set_filter(text)
            return
        if isinstance(place.key, str):
            self.listing = replace(self.listing, every_profile=False)
            self.desk.start(self._seek(place.key), self)
        else:
            super().go(place)

    async def _seek(self, name: str) -> None:
        self.choose(None)
        account = self.desk.account
        view = await self.desk.bridge.call(partial(self._view_with, account, name))
        if account is self.desk.current:
            super().go(Place(self.key, view, name))

    def _view_with(self, account: Account, name: str) -> str:
        row = account.store.objects.row(self._kind, name)
        view = "elsewhere" if row and row.holding is not Holding.OURS else "all"
        count = account.store.lists.count(self._kind, Listing(view=view), account.now(), PAGE)
        return f"only:{name}" if count == PAGE else view  # in a long list it may be pages away

    def describe_view(self, view: str) -> str:
        return to_unicode(view.partition(":")[2])

    def narrow(self, **changes: Any) -> None:
        if changes.get("text") and self.listing.view.startswith("only:"):
            self.show_view("all")  # nobody means to search a list of one
        super().narrow(**changes)
