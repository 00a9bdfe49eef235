"""The list of keys, read from the actions themselves."""

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QGridLayout

from console.i18n import tr
from console.ui.desk.desk import Desk
from console.ui.forms.dialog import Dialog
from console.ui.widgets.basics import label

_COLUMNS = 2
# Those that belong to no action of a menu.
_OTHERS = {
    "Ctrl+P": tr("Switch profile"),
    "Ctrl+Return": tr("Send a form or a frame"),
    "Ctrl+Tab": tr("Next tab of a form"),
    "Ctrl+Shift+H": tr("Show a typed secret"),
}


async def show_keys(desk: Desk) -> None:
    assert desk.window is not None
    actions = (item for item in desk.window.findChildren(QAction) if not item.shortcut().isEmpty())
    keys = [(item.shortcut(), item.text().replace("&", "").rstrip("…")) for item in actions]
    keys += [(QKeySequence(text), what) for text, what in _OTHERS.items()]
    grid, height = QGridLayout(), -(-len(keys) // _COLUMNS)
    grid.setHorizontalSpacing(24)
    for position, (key, what) in enumerate(keys):
        column, row = divmod(position, height)
        native = key.toString(QKeySequence.SequenceFormat.NativeText)
        grid.addWidget(label(native, "muted"), row, 2 * column)
        grid.addWidget(label(what), row, 2 * column + 1)
    dialog = Dialog(desk.front(), tr("Keys"))
    dialog.add(grid)
    await dialog.ask()
