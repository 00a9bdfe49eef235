"""The list of domains: the list of objects, with views, several rows at once, and all profiles."""

import json
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu, QPushButton, QTableView

from console.epp.domain import Domain
from console.epp.namespaces import Kind
from console.i18n import day_text, tr
from console.safety.account import Account
from console.store.listing import Listing
from console.store.objects import ObjectRow, StoredObject
from console.ui.desk.desk import Desk, DomainView
from console.ui.domains.details import domain_sections
from console.ui.forms.dialog import Dialog, Fields
from console.ui.panes.details import Details
from console.ui.panes.object_details import describe_object
from console.ui.panes.objects import ObjectsPane, status_cell
from console.ui.profiles.opening import open_profile
from console.ui.widgets.badges import urgency
from console.ui.widgets.basics import literal
from console.ui.widgets.fields import line
from console.ui.widgets.places import Place
from console.ui.widgets.sheet import Fact, section
from console.ui.widgets.table import Cell, Column
from console.wording.times import month_text, relative, utc_text
from console.workflows import user_input
from console.workflows.user_input import tidy

_SAVED = "saved-views"
_VIEWS = {
    "all": tr("All"),
    "expiring": tr("Expiring"),
    "unlocked": tr("Unlocked"),
    "held": tr("On hold"),
    "elsewhere": tr("Not ours"),
}


class DomainsPane(ObjectsPane):
    def __init__(self, desk: Desk) -> None:
        super().__init__(
            desk,
            Kind.DOMAIN,
            tr("Domains"),
            columns=(
                Column(
                    tr("Expires"),
                    "expires",
                    14,
                    lambda row: _expiry(row.expires, desk.account.now()),
                ),
                Column(tr("Status"), "statuses", 34, status_cell),
            ),
            tools="refresh-domain import new-job",
            when_empty=tr(
                "No domains yet.\n\nEPP cannot list them, so tell the console: import a list, or "
                "press Ctrl+K and paste your names."
            ),
            views=_VIEWS,
        )
        self.table.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        self._views_menu = QMenu(self)
        self._views_menu.aboutToShow.connect(self._list_views)
        more = QPushButton(tr("Views"))
        more.setProperty("role", "menu")
        more.setMenu(self._views_menu)
        self.toolbar.chip_row.addWidget(more)
        desk.read_domain_view = self._view

    def describe(self, account: Account, stored: StoredObject) -> Details:
        return describe_object(
            account, stored, domain_sections(account, stored.response.require(Domain))
        )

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
            details = Details(title, text, (), ("job-on-selection",))
        super().show_details(details)

    def follow(self, place: Place) -> None:
        if place.pane == Kind.DOMAIN and isinstance(place.key, tuple):
            self.desk.start(self._open_elsewhere(*place.key))
        else:
            super().follow(place)

    async def _open_elsewhere(self, profile_id: str, name: str) -> None:
        (profile,) = (item for item in self.desk.workspace.profiles.all() if item.id == profile_id)
        self.listing = replace(self.listing, every_profile=False)
        await open_profile(self.desk, profile)
        self.desk.go(Place.of(Kind.DOMAIN, name))

    def describe_view(self, view: str) -> str:
        kind, _, argument = view.partition(":")
        if kind == "month":
            return " ".join(month_text(argument))
        return {"stale": tr("Not read lately"), "tag": f"#{argument}"}.get(kind, argument)[:24]

    def _view(self) -> DomainView:
        whole = replace(self.listing, offset=0, limit=-1)
        parts = self.table.selected_runs() if self.isVisible() else []
        return DomainView(
            whole, tuple(replace(whole, offset=top, limit=height) for top, height in parts)
        )

    def _saved(self) -> dict[str, dict[str, Any]]:
        saved: dict[str, dict[str, Any]] = json.loads(
            self.desk.workspace.preferences.get(_SAVED, "{}")
        )
        return saved

    def _list_views(self) -> None:
        menu, start = self._views_menu, self.desk.start
        menu.clear()
        menu.addAction(tr("Not read lately"), partial(self.show_view, "stale"))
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
        for name, view in self._saved().items():
            menu.addAction(literal(name), partial(self._open_saved, Listing(**view)))
        menu.addAction(tr("Save this view…"), lambda: start(self._save_view(keep=True)))
        if self._saved():
            menu.addAction(tr("Remove a saved view…"), lambda: start(self._save_view(keep=False)))

    def _open_saved(self, view: Listing) -> None:
        self.set_filter(view.text)
        self.show_view(view.view)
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

    async def _save_view(self, keep: bool) -> None:
        title = tr("Save this view") if keep else tr("Remove a saved view")
        if name := await self._ask_text(title, tr("Name of the view")):
            saved = {key: view for key, view in self._saved().items() if key != name}
            if keep:
                saved[name] = {
                    key: getattr(self.listing, key) for key in ("text", "view", "every_profile")
                }
            await self.desk.store(
                lambda: self.desk.workspace.preferences.set(_SAVED, json.dumps(saved))
            )


def _expiry(expires: datetime | None, now: datetime) -> Cell:
    if expires is None:
        return Cell()
    ink = urgency(expires, now)
    return Cell(relative(expires, now) if ink else day_text(expires), utc_text(expires), ink)
