"""The lists of name-server sets and of key sets."""

from console.epp.names import to_unicode
from console.epp.namespaces import Kind
from console.epp.sets import ObjectSet
from console.i18n import tr
from console.safety.account import Account
from console.store.objects import ObjectRow, StoredObject
from console.ui.desk.desk import Desk
from console.ui.panes.details import Details
from console.ui.panes.object_details import describe_object
from console.ui.panes.object_links import content_of, link_to
from console.ui.panes.objects import ObjectsPane, status_cell
from console.ui.portfolio.used_by import used_by_section
from console.ui.widgets.sheet import section
from console.ui.widgets.table import Cell, Column
from console.wording.objects import describe_key


class _SetsPane(ObjectsPane):
    def __init__(self, desk: Desk, kind: Kind, title: str, content: str) -> None:
        super().__init__(
            desk,
            kind,
            title,
            columns=(
                Column(content, "summary", 36, _content_cell),
                Column(tr("Status"), "statuses", 16, status_cell),
            ),
            tools=f"refresh-{kind} new-{kind}",
            when_empty=tr(
                "No sets yet.\n\nThose of your domains appear here as the domains are read."
            ),
        )

    def describe(self, account: Account, stored: StoredObject) -> Details:
        held = stored.response.require(ObjectSet)
        contacts = (link_to(account, "", Kind.CONTACT, item.id) for item in held.contacts)
        own = (
            section(tr("Keys") if held.keys else tr("Name servers"), *content_of(held)),
            section(tr("Technical contacts"), *contacts),
            used_by_section(account, stored),
        )
        return describe_object(account, stored, own)


def _content_cell(row: ObjectRow) -> Cell:
    items = row.summary.split(", ")
    shown = map(describe_key if row.kind is Kind.KEYSET else to_unicode, items)
    return Cell(", ".join(shown), "\n".join(items), "muted")


class NssetsPane(_SetsPane):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, Kind.NSSET, tr("Name-server sets"), tr("Name servers"))


class KeysetsPane(_SetsPane):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, Kind.KEYSET, tr("Key sets"), tr("Keys"))
