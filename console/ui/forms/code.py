"""Showing a transfer code."""

from functools import partial

from PySide6.QtGui import QFontDatabase

from console.i18n import tr
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog, Fields
from console.ui.widgets.basics import button
from console.ui.widgets.fields import line


def copy_code(desk: Desk, code: str) -> None:
    desk.clipboard.copy_secret(code)
    desk.say(tr("Copied the transfer code; it leaves the clipboard in a minute"))


async def show_code(desk: Desk, title: str, code: str, note: str, accept: str = "") -> bool:
    """A message may hold several codes, one on each line."""
    dialog = Dialog(desk.front(), title, accept)
    fields = Fields()
    for part in code.splitlines():
        shown = line(part)
        shown.setReadOnly(True)
        shown.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        fields.add(tr("Transfer code"), shown, button(tr("Copy"), partial(copy_code, desk, part)))
    dialog.add(fields)
    dialog.add_text(note, "muted")
    return await dialog.ask()
