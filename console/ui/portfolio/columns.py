"""The columns that the list of domains can show after the name.

A column's key is what preferences and saved views keep: "holder", "field:Customer".
"""

from collections.abc import Callable
from datetime import datetime

from console.extension_loader import declared
from console.i18n import day_text, tr
from console.safety.account import Account
from console.store.objects import ObjectRow
from console.ui.desk.desk import Desk
from console.ui.panes.objects import status_cell, summary_cell
from console.ui.widgets.badges import urgency
from console.ui.widgets.table import Cell, Column
from console.wording.times import relative, utc_text

USUAL = ("expires", "statuses")
EXTENSION, FIELD = "extension:", "field:"
_OWN = {
    "expires": tr("Expires"),
    "statuses": tr("Status"),
    "holder": tr("Holder"),
    "summary": tr("Name servers"),
    "tags": tr("Tags"),
    "note": tr("Note"),
}


def on_offer(account: Account, fields: list[str]) -> list[str]:
    extensions = declared("wire", "LIST_COLUMN", account.features.services)
    return [*_OWN, *(EXTENSION + name for name in extensions), *(FIELD + name for name in fields)]


def title_of(key: str) -> str:
    name = key.partition(":")[2]
    if name in _OWN.values():
        return tr("{heading} (imported)", heading=name)
    return _OWN.get(key, name)


def column_for(desk: Desk, key: str) -> Column:
    title, name = title_of(key), key.partition(":")[2]
    if key.startswith(EXTENSION):
        return Column(title, "", 10, _text(lambda row: dict(row.extension_cells).get(name, "")))
    own: dict[str, tuple[int, Callable[[ObjectRow], Cell]]] = {
        "expires": (14, lambda row: _expiry(row.expires, desk.account.now())),
        "statuses": (34, status_cell),
        "holder": (22, _text(lambda row: row.holder)),
        "summary": (34, summary_cell),
        "tags": (16, _text(lambda row: ", ".join(row.remarks.tags))),
        "note": (24, _text(lambda row: row.remarks.note)),
    }
    return Column(title, key, *own.get(key, (18, _text(lambda row: row.remarks.field(name)))))


def _text(read: Callable[[ObjectRow], str]) -> Callable[[ObjectRow], Cell]:
    return lambda row: Cell(" ".join(read(row).split()), read(row))


def _expiry(expires: datetime | None, now: datetime) -> Cell:
    if expires is None:
        return Cell()
    ink = urgency(expires, now)
    return Cell(relative(expires, now) if ink else day_text(expires), utc_text(expires), ink)
