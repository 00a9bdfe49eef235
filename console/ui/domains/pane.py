"""The list of domains: the list of objects, with views, several rows at once, and all profiles."""

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu, QTableView

from console.epp.domain import Domain
from console.epp.namespaces import Kind
from console.i18n import tr
from console.safety.account import Account
from console.store.listing import Listing
from console.store.objects import ObjectRow, StoredObject
from console.ui.desk.desk import Desk, DomainView
from console.ui.domains.details import domain_sections, with_fields
from console.ui.forms.confirm import confirm
from console.ui.forms.dialog import Dialog, Fields
from console.ui.panes.details import Details
from console.ui.panes.object_details import describe_object
from console.ui.panes.objects import ObjectsPane
from console.ui.portfolio import columns
from console.ui.portfolio.saved_views import SavedView, keep_views, saved_views
from console.ui.profiles.opening import open_profile
from console.ui.widgets.basics import literal
from console.ui.widgets.fields import line
from console.ui.widgets.places import Place
from console.ui.widgets.sheet import Fact, section
from console.wording.times import month_text
from console.workflows import user_input
from console.workflows.user_input import tidy

_COLUMNS = "domain-columns"
_BY_DATE = ("expiring", "month")
_VIEWS = {
    "all": tr("All"),
    "expiring": tr("Expiring"),
    "unlocked": tr("Unlocked"),
    "held": tr("On hold"),
    "elsewhere": tr("Not ours"),
}


_DNS_VIEWS = {"dns:broken": tr("DNS broken"), "dns:warning": tr("DNS warnings")}


class DomainsPane(ObjectsPane):
    def __init__(self, desk: Desk) -> None:
        chosen = desk.workspace.preferences.get(_COLUMNS, json.dumps(columns.USUAL))
        self._columns: list[str] = json.loads(chosen)
        self._headings: dict[bool, list[str]] = {False: [], True: []}  # here, and in any profile
        self._undated_sort = ("", False)  # to go back to after a view by date
        super().__init__(
            desk,
            Kind.DOMAIN,
            tr("Domains"),
            columns=[columns.column_for(desk, key) for key in self._columns],
            tools="refresh-domain fill-portfolio import new-job",
            when_empty=tr(
                "No domains yet.\n\nEPP cannot list them, so tell the console: import a list, or "
                "press Ctrl+K and paste your names."
            ),
            views=_VIEWS,
        )
        self.table.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        self._views_menu = QMenu(self)
        self._views_menu.aboutToShow.connect(self._list_views)
        self._columns_menu = QMenu(self)
        self._columns_menu.aboutToShow.connect(self._list_columns)
        self.toolbar.add_menu(tr("Columns"), self._columns_menu)
        self.toolbar.add_menu(tr("Views"), self._views_menu)
        self.toolbar.filter.setToolTip(
            tr("Finds a name, holder, name server, note, tag or imported field")
        )
        desk.read_domain_view = self._view

    def describe(self, account: Account, stored: StoredObject) -> Details:
        own = domain_sections(account, stored.response.require(Domain))
        return with_fields(stored, describe_object(account, stored, own))

    def rows(self, account: Account, listing: Listing) -> Sequence[ObjectRow]:
        rows = super().rows(account, listing)
        for across in {False, listing.every_profile}:
            self._headings[across] = account.store.objects.field_headings(every_profile=across)
        if any(key.startswith(columns.EXTENSION) for key in self._columns):
            return list(map(account.store.lists.with_extension_cells, rows))
        return rows

    def go(self, place: Place) -> None:
        if place.view:
            self.listing = replace(self.listing, every_profile=False)
        super().go(place)
        if place.view == "imported":
            self.select_all()

    def show_view(self, view: str) -> None:
        was, wanted = (name.partition(":")[0] in _BY_DATE for name in (self.listing.view, view))
        sort = (self.listing.sort, self.listing.descending)
        if wanted:
            self._undated_sort = self._undated_sort if was else sort
            self.sort_by("expires")
        elif was and sort == ("expires", False):
            self.sort_by(self._undated_sort[0], descending=self._undated_sort[1])
        super().show_view(view)

    def key_of(self, item: ObjectRow) -> object:
        is_here = item.profile_id == self.desk.account.profile.id
        return item.name if is_here else (item.profile_id, item.name)

    def details(self, account: Account, key: Any) -> tuple[object, Details | None]:
        if isinstance(key, str):
            return super().details(account, key)
        # No action may run on it here, under another profile's colours and rules.
        name = self.profile_name(key[0])
        link = Fact("", tr("Open it in “{name}”", name=name), place=Place(Kind.DOMAIN, key=key))
        return None, Details(
            key[1], tr("In the profile “{name}”", name=name), (section(tr("Elsewhere"), link),), ()
        )

    def show_details(self, details: Details | None) -> None:
        if (count := self.table.count_selected()) > 1:
            title = tr("{n:,} domains", n=count)
            text = tr("A job renews, locks or changes them all.")
            details = Details(title, text, (), ("job-on-selection", "renew-selection"))
        super().show_details(details)

    def follow(self, place: Place) -> None:
        if place.pane == Kind.DOMAIN and isinstance(place.key, tuple):
            self.desk.start(self._open_elsewhere(*place.key))
        else:
            super().follow(place)

    async def _open_elsewhere(self, profile_id: str, name: str) -> None:
        self.listing = replace(self.listing, every_profile=False)
        await open_profile(self.desk, self.profiles[profile_id])
        self.desk.go(Place.of(Kind.DOMAIN, name))

    def describe_view(self, view: str) -> str:
        kind, _, argument = view.partition(":")
        if view in _DNS_VIEWS:
            return _DNS_VIEWS[view]
        if kind == "month":
            return " ".join(month_text(argument))
        return {
            "stale": tr("Not read lately"),
            "imported": tr("Last import"),
            "tag": f"#{argument}",
        }.get(kind) or super().describe_view(view)

    def _view(self) -> DomainView:
        whole = replace(self.listing, offset=0, limit=-1)
        parts = self.table.selected_runs() if self.isVisible() else []
        return DomainView(
            whole, tuple(replace(whole, offset=top, limit=height) for top, height in parts)
        )

    def _list_columns(self) -> None:
        self._columns_menu.clear()
        offered = columns.on_offer(self.desk.account, self._headings[self.listing.every_profile])
        keys = list(dict.fromkeys((*offered, *self._columns)))
        for key in keys:
            toggled = [item for item in keys if (item in self._columns) != (item == key)]
            entry = self._columns_menu.addAction(
                literal(columns.title_of(key)), partial(self._show_columns, toggled)
            )
            entry.setCheckable(True)
            entry.setChecked(key in self._columns)
        if (
            headings := self._headings[False]
        ) and not self.desk.account.store.database.is_read_only:
            self._columns_menu.addSeparator()
            removal = self._columns_menu.addMenu(tr("Remove an imported field"))
            for heading in headings:
                removal.addAction(literal(heading), partial(self._ask_to_remove, heading))

    def _ask_to_remove(self, heading: str) -> None:
        self.desk.start(self._remove_field(heading))

    async def _remove_field(self, heading: str) -> None:
        objects = self.desk.account.store.objects
        title = tr("Remove the field “{heading}”?", heading=heading)
        text = tr("Every domain of this profile loses it. Nothing changes at the registry.")
        if await confirm(self.desk, title, text, tr("Remove")):
            await self.desk.store(partial(objects.remove_field, heading))
            self._show_columns([key for key in self._columns if key != columns.FIELD + heading])

    def _show_columns(self, keys: list[str]) -> None:
        self._columns = keys
        self.desk.remember(_COLUMNS, json.dumps(keys))
        listing, name = self.listing, self.table.rows.columns[0]
        self.table.set_columns((name, *(columns.column_for(self.desk, key) for key in keys)))
        self.sort_by(listing.sort, descending=listing.descending)

    def _list_views(self) -> None:
        menu, start = self._views_menu, self.desk.start
        menu.clear()
        menu.addAction(tr("Not read lately"), partial(self.show_view, "stale"))
        menu.addAction(tr("Last import"), partial(self.show_view, "imported"))
        for key, title in _DNS_VIEWS.items():
            menu.addAction(title, partial(self.show_view, key))
        menu.addAction(
            tr("By name server…"), lambda: start(self._ask_view("ns", tr("Name server")))
        )
        menu.addAction(tr("By tag…"), lambda: start(self._ask_view("tag", tr("Tag"))))
        menu.addSeparator()
        across = menu.addAction(
            tr("Across all profiles"),
            lambda: self.narrow(every_profile=not self.listing.every_profile),
        )
        across.setCheckable(True)
        across.setChecked(self.listing.every_profile)
        menu.addSeparator()
        saved = saved_views(self.desk.workspace.preferences)
        for name, view in saved.items():
            menu.addAction(literal(name), partial(self._open_saved, view))
        menu.addAction(tr("Save this view…"), lambda: start(self._save_view()))
        if saved:
            removal = menu.addMenu(tr("Remove a saved view"))
            for name in saved:
                removal.addAction(literal(name), partial(self._keep_view, name, None))

    def _open_saved(self, view: SavedView) -> None:
        if view.columns is not None:
            self._show_columns(view.columns)
        self.set_filter(view.text)
        self.show_view(view.view)
        if view.sort is not None:
            self.sort_by(view.sort, descending=view.descending)
        self.narrow(every_profile=view.every_profile)

    async def _ask_text(self, title: str, what: str) -> str:
        dialog, fields, text = Dialog(self, title, tr("OK")), Fields(), line()
        fields.add(what, text)
        dialog.add(fields)
        text.setFocus()
        return tidy(text.text()) if await dialog.ask() else ""

    async def _ask_view(self, kind: str, what: str) -> None:
        if text := await self._ask_text(tr("Show the domains with"), what):
            self.show_view(
                f"{kind}:{user_input.host_name(text) if kind == 'ns' else text.lstrip('#')}"
            )

    async def _save_view(self) -> None:
        if name := await self._ask_text(tr("Save this view"), tr("Name of the view")):
            now = self.listing
            self._keep_view(
                name,
                SavedView(
                    now.text, now.view, now.every_profile, self._columns, now.sort, now.descending
                ),
            )

    def _keep_view(self, name: str, view: SavedView | None) -> None:
        preferences = self.desk.workspace.preferences
        views = {
            key: kept for key, kept in (saved_views(preferences) | {name: view}).items() if kept
        }
        self.desk.start(self.desk.store(partial(keep_views, preferences, views)))
